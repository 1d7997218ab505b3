// Finds a user's files on disk, as MiniZinc would.
import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, isAbsolute, resolve } from "node:path";
import type { StoredFile } from "../instance/instance.js";
import { InputError } from "../support/input-error.js";
import { packagePath } from "./paths.js";

/** Under its absolute path. */
export function readUserFile(file: string): StoredFile {
  if (!isOfKind(file, "isFile")) {
    throw new InputError(`${file}: ${existsSync(file) ? "this is not a file" : "there is no such file"}`);
  }
  return { name: resolve(file), bytes: readFileSync(file) };
}

export function checkedFolder(folder: string): string {
  if (!isOfKind(folder, "isDirectory")) throw new InputError(`${folder}: there is no such folder`);
  return resolve(folder);
}

/** MiniZinc takes the first that there is: in the solver's library, in the include folders, or beside the includer. */
export function includeFinder(
  includeFolders: readonly string[],
  warn: (message: string) => void,
): (name: string, includer: string) => StoredFile[] {
  return (name, includer) => {
    const isOurs = !isAbsolute(name) && isOfKind(packagePath("mzn-lib", "native", name), "isFile");
    const paths = (isOurs ? [] : includeFolders).concat(dirname(includer)).map((folder) => resolve(folder, name));
    const found = paths.find((path) => isOfKind(path, "isFile") && !path.startsWith(packagePath("mzn-lib")));
    if (found === undefined) return [];
    if (!isOurs) return [readUserFile(found)];
    if (found !== includer) {
      warn(
        `${includer}: include "${name}" gets ts-stretch's library file of that name, not ${found}. To use yours, rename it`,
      );
    }
    return [];
  };
}

function isOfKind(path: string, kind: "isFile" | "isDirectory"): boolean {
  return existsSync(path) && statSync(path)[kind]();
}
