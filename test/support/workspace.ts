import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { packagePath } from "../../src/minizinc/paths.js";
import type { Kind } from "./minizinc.js";

/**
 * A user's folder for one test, with a blank in its path and a home and temporary folder of its own. For the
 * `embedded` kind, Node is all there is on the PATH.
 */
export function workspace(files: Record<string, string | Uint8Array> = {}, minizinc: Kind = "installed") {
  const folder = mkdtempSync(join(tmpdir(), "ts-stretch test "));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = (name: string) => join(folder, name);
  for (const name of ["home", "tmp", "bin", ...Object.keys(files).map(dirname)]) {
    mkdirSync(path(name), { recursive: true });
  }
  for (const [name, contents] of Object.entries(files)) writeFileSync(path(name), contents);
  symlinkSync(process.execPath, path("bin/node"));
  const env = {
    HOME: path("home"),
    TMPDIR: path("tmp"),
    PATH: minizinc === "embedded" ? path("bin") : process.env.PATH,
  };

  const start = (commandLine: string[], executable = packagePath("dist", "ts-stretch.js")) => {
    const child = spawn(executable, commandLine, { cwd: folder, env });
    onTestFinished(() => void child.kill("SIGHUP"));
    const output = { stdout: "", stderr: "" };
    child.stdout.setEncoding("utf8").on("data", (text) => (output.stdout += text));
    child.stderr.setEncoding("utf8").on("data", (text) => (output.stderr += text));
    return { child, result: once(child, "close").then(([code]) => ({ code: code as number, ...output })) };
  };
  return {
    path,
    start,
    /** Runs `ts-stretch`, or another executable. */
    run: (commandLine: string[], executable?: string) => start(commandLine, executable).result,
    read: (name: string) => readFileSync(path(name), "utf8"),
    /** Temporary files and, on Linux, processes that were started here. */
    leftovers: () => [...readdirSync(path("tmp")), ...processesWith(`HOME=${env.HOME}`)],
  };
}

function processesWith(variable: string) {
  return (existsSync("/proc") ? readdirSync("/proc") : []).filter((id) => {
    try {
      return /^\d+$/.test(id) && readFileSync(`/proc/${id}/environ`, "utf8").includes(variable);
    } catch {
      return false;
    }
  });
}
