import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, extname, join, resolve } from "node:path";
import { decodeText } from "../flatzinc/encoding.js";
import { InputError } from "../support/input-error.js";

const EXTENSIONS = [".mzn", ".dzn", ".json", ".fzn"];

/**
 * MiniZinc's arguments for these model and data files and include folders. It reads only plain UTF-8, so if any file,
 * an included one too, has another form, it gets clean copies of them all, each at its absolute path under `mirror`.
 */
export function modelArguments(
  files: readonly string[],
  includeFolders: readonly string[],
  mirror: string,
): { commandLine: string[]; cwd: string } {
  files.forEach(checkFile);
  for (const folder of includeFolders) {
    if (!isOfKind(folder, "isDirectory")) throw new InputError(`${folder}: there is no such folder`);
  }
  const sources = readSources(files, includeFolders);
  const needsCopies =
    [...sources.values()].some(({ isClean }) => !isClean) || files.some((file) => copyName(file) !== file);
  const place = (path: string): string => (needsCopies ? join(mirror, resolve(path).replace(":", "")) : resolve(path));
  if (needsCopies) {
    for (const folder of [".", ...includeFolders, ...[...sources.keys()].map(dirname)]) {
      mkdirSync(place(folder), { recursive: true });
    }
    for (const [path, { text }] of sources) writeFileSync(place(path), text);
    for (const file of files) writeFileSync(place(copyName(file)), sources.get(resolve(file))!.text);
  }
  const includes = includeFolders.flatMap((folder) => ["-I", place(folder)]);
  // Run among the originals, MiniZinc would warn that the copies hide them.
  return { commandLine: [...includes, ...files.map(copyName).map(place)], cwd: place(".") };
}

/** MiniZinc knows extensions only in lower case. */
function copyName(file: string): string {
  return EXTENSIONS.includes(extname(file)) ? file : file + extname(file).toLowerCase();
}

function checkFile(file: string): void {
  if (!isOfKind(file, "isFile")) {
    throw new InputError(`${file}: ${existsSync(file) ? "this is not a file" : "there is no such file"}`);
  }
  if (!EXTENSIONS.includes(extname(file).toLowerCase())) {
    throw new InputError(`${file}: the name of a model must end in .mzn, and that of data in .dzn or .json`);
  }
}

function isOfKind(path: string, kind: "isFile" | "isDirectory"): boolean {
  return existsSync(path) && statSync(path)[kind]();
}

interface Source {
  readonly text: string;
  readonly isClean: boolean;
}

/** The files and all that they include from outside MiniZinc's libraries, by absolute path. */
function readSources(files: readonly string[], includeFolders: readonly string[]): Map<string, Source> {
  const sources = new Map<string, Source>();
  const pending = new Set(files.map((file) => resolve(file)));
  for (const path of pending) {
    const source = readSource(path);
    sources.set(path, source);
    for (const [, name] of source.text.matchAll(/\binclude\s*"([^"\n]+)"/g)) {
      const candidates = [...includeFolders, dirname(path)].map((folder) => resolve(folder, name));
      for (const candidate of candidates) if (isOfKind(candidate, "isFile")) pending.add(candidate);
    }
  }
  return sources;
}

function readSource(path: string): Source {
  const bytes = readFileSync(path);
  try {
    // To MiniZinc a lone carriage return does not end a comment, which would silently swallow the rest of the file.
    const text = decodeText(bytes).replace(/\r(?!\n)/g, "\n");
    return { text, isClean: bytes.equals(Buffer.from(text)) };
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.describe(path)) : error;
  }
}
