// Where this copy of the package lies, and the `.msc` file that tells MiniZinc so.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { CONFIGURATION_FILE, configurationOf } from "../driver/solver/configuration.js";

/** A path inside this package, whether the code runs from `src` or from a bundle in `dist`. */
export function packagePath(...parts: string[]): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, "package.json")) && folder !== dirname(folder)) folder = dirname(folder);
  return join(folder, ...parts);
}

/** The stretch family for any solver: the folder to give to `-I`. */
export const portableLibrary: string = packagePath("mzn-lib", "portable");

export function packageVersion(): string {
  return (JSON.parse(readFileSync(packagePath("package.json"), "utf8")) as { version: string }).version;
}

/** Names this Node and this copy of the package by absolute paths, so it needs nothing on the PATH. */
export function solverConfiguration(): ReturnType<typeof configurationOf> {
  const executable = [process.execPath, packagePath("dist", "fzn-ts-stretch.js")];
  return configurationOf(packageVersion(), executable, packagePath("mzn-lib", "native"));
}

/** Returns the file's path. */
export function writeSolverConfiguration(folder: string): string {
  const file = join(folder, CONFIGURATION_FILE);
  writeFileSync(file, `${JSON.stringify(solverConfiguration(), undefined, 2)}\n`);
  return file;
}
