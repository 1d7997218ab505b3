import { InputError } from "../support/input-error.js";

/** What the reader refuses, so that no file exhausts the stack or the memory. docs/flatzinc.md states each figure. */
export const enum Limit {
  FileBytes = 512 * 2 ** 20,
  /** Variables and distinct constants together. */
  Terms = 12_000_000,
  ArrayLength = 30_000_000,
  /** Floats, and the calls, lists and strings in the solve item. */
  Extras = 5_000_000,
  /** Of brackets and calls in annotations. */
  Nesting = 500,
  NameLength = 65_536,
}

export function checkFileSize(bytes: number): void {
  if (bytes > Limit.FileBytes) throw new InputError(`the file is larger than ${Limit.FileBytes / 2 ** 20} MiB`);
}
