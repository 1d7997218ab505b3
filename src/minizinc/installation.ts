import { existsSync, mkdirSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { CONFIGURATION_FILE } from "../driver/solver/configuration.js";
import { ask, installedMiniZinc } from "./minizinc.js";
import { writeSolverConfiguration } from "./paths.js";

/** Returns the file that it wrote. */
export async function install(): Promise<string> {
  const folder = await userSolverFolder();
  mkdirSync(folder, { recursive: true });
  return writeSolverConfiguration(folder);
}

export async function uninstall(): Promise<{ file: string; removed: boolean }> {
  const file = join(await userSolverFolder(), CONFIGURATION_FILE);
  const removed = existsSync(file);
  rmSync(file, { force: true });
  return { file, removed };
}

/** Without a MiniZinc to ask, the place where one that is installed later, or lies inside the IDE, will look. */
async function userSolverFolder(): Promise<string> {
  const minizinc = installedMiniZinc();
  if (minizinc) {
    return (JSON.parse(await ask(minizinc, "--config-dirs")) as { userSolverConfigDir: string }).userSolverConfigDir;
  }
  const windowsFolder = process.platform === "win32" && process.env.APPDATA;
  return windowsFolder ? join(windowsFolder, "MiniZinc", "solvers") : join(homedir(), ".minizinc", "solvers");
}
