import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { tokensOf } from "../instance/items.js";
import { RANDOM_FUNCTIONS } from "../instance/outline.js";
import { fileError } from "./files.js";

type Part = string | Uint8Array;

const RANDOM_CALL = new RegExp(`\\b(?:${RANDOM_FUNCTIONS.join("|")})\\s*\\(`);

/** A short fingerprint of some texts or bytes, in their order. */
export function digest(parts: readonly Part[]): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest("hex").slice(0, 12);
}

/** A fingerprint of what files and folders hold. It is the same wherever they lie. */
export function digestPaths(paths: readonly string[]): string {
  return digest(paths.map((path) => digest(describe(path, read))));
}

/** Changes whenever the files are written, and costs no reading. */
export function stampPaths(paths: readonly string[]): string {
  return digest(paths.flatMap((path) => describe(path, changeTime)));
}

/** The files, and those that they include by a path relative to themselves. */
export function withLocalIncludes(files: readonly string[]): string[] {
  const found = new Set(files);
  for (const file of found) {
    if (!file.endsWith(".mzn") || !existsSync(file)) continue;
    for (const [, name] of read(file)
      .toString()
      .matchAll(/\binclude\s*"([^"]+)"/g)) {
      const included = resolve(dirname(file), name);
      if (existsSync(included)) found.add(included);
    }
  }
  return [...found];
}

/** Whether any MiniZinc text in these files and folders calls a function that draws random numbers. */
export function drawsRandomData(paths: readonly string[]): boolean {
  const draws = (file: string): boolean => {
    const text = /\.[md]zn$/.test(file) ? read(file).toString() : "";
    // Tokens tell a call from a comment, but large data seldom needs them.
    return (
      RANDOM_CALL.test(text) &&
      RANDOM_CALL.test(Array.from(tokensOf(text), (token) => (token.kind === "string" ? '""' : token.text)).join(" "))
    );
  };
  const filesIn = (path: string): string[] =>
    statSync(path).isDirectory()
      ? readdirSync(path, { recursive: true, encoding: "utf8" }).map((name) => join(path, name))
      : [path];
  return paths.flatMap(filesIn).some(draws);
}

function describe(path: string, describeFile: (file: string) => Part): Part[] {
  if (!existsSync(path) || !statSync(path).isDirectory()) return [describeFile(path)];
  const names = readdirSync(path).filter((name) => !name.startsWith("."));
  return names.sort().flatMap((name) => [name, ...describe(join(path, name), describeFile)]);
}

function changeTime(file: string): string {
  return String(statSync(file, { throwIfNoEntry: false })?.ctimeMs);
}

function read(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    throw fileError(file, error);
  }
}
