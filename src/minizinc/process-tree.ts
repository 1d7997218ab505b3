import { type ChildProcess } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";

/**
 * Ends a process that was spawned `detached`, and all that it started. MiniZinc gives its solver a process group of
 * its own, but not a session, so the session finds even the orphans of a crash.
 */
export function killProcessTree(leader: ChildProcess): void {
  if (leader.pid === undefined) return;
  if (process.platform === "win32") leader.kill();
  // Without /proc the members cannot be listed. MiniZinc passes this signal on, and follows it with SIGKILL.
  else if (!existsSync("/proc/self/stat")) signal(-leader.pid, "SIGTERM");
  else {
    // The leader's group goes first, so that it starts nothing while the rest is being listed.
    signal(-leader.pid, "SIGKILL");
    for (const group of groupsOfSession(leader.pid)) signal(-group, "SIGKILL");
  }
}

function groupsOfSession(session: number): Set<number> {
  const groups = new Set<number>();
  for (const entry of readdirSync("/proc").filter((name) => /^\d+$/.test(name))) {
    try {
      const status = readFileSync(`/proc/${entry}/stat`, "latin1");
      const [, , group, itsSession] = status.slice(status.lastIndexOf(")") + 2).split(" ");
      if (Number(itsSession) === session) groups.add(Number(group));
    } catch {
      // It ended after it was listed.
    }
  }
  return groups;
}

function signal(target: number, name: NodeJS.Signals): void {
  try {
    process.kill(target, name);
  } catch {
    // It has ended already.
  }
}
