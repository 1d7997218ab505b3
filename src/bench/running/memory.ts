import { readdirSync, readFileSync } from "node:fs";

/** The megabytes that a process and its descendants hold in memory. It is 0 where there is no Linux `/proc`. */
export function residentMemory(pid: number): number {
  try {
    const kilobytes = Number(/^VmRSS:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, "latin1"))?.[1] ?? 0);
    return childrenOf(pid).reduce((total, child) => total + residentMemory(child), kilobytes / 1024);
  } catch {
    // It ended while it was being read.
    return 0;
  }
}

function childrenOf(pid: number): number[] {
  const lists = readdirSync(`/proc/${pid}/task`).map((task) =>
    readFileSync(`/proc/${pid}/task/${task}/children`, "latin1"),
  );
  return lists.join(" ").match(/\d+/g)?.map(Number) ?? [];
}
