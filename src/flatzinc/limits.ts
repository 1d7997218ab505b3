import { InputError, type Position } from "../support/input-error.js";

/** What the reader refuses, so that no file exhausts the stack or the memory. docs/flatzinc.md states each figure. */
export const enum Limit {
  FileBytes = 512 * 2 ** 20,
  Variables = 10_000_000,
  /** Distinct numbers and sets. */
  Constants = 3_000_000,
  /** Runs of consecutive members, in one set and in all sets and domains with gaps. */
  RunsInSet = 1_000_000,
  Runs = 8_000_000,
  ArrayLength = 30_000_000,
  /** The calls, lists, floats and strings in the solve item. */
  Extras = 2_000_000,
  /** Of brackets and calls in annotations. */
  Nesting = 500,
  NameLength = 65_535,
}

export function pastLimit(limit: Limit, what: string, { line, column }: Position): InputError {
  return new InputError(`past the limit of ${limit} ${what}`, { line, column });
}

export function checkFileSize(bytes: number): void {
  if (bytes > Limit.FileBytes) throw new InputError(`the file is larger than ${Limit.FileBytes / 2 ** 20} MiB`);
}
