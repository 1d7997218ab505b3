import { InputError } from "../support/input-error.js";

/** An error about one of the user's files or folders, which the message names. */
export function fileError(path: string, cause: unknown): InputError {
  const code = (cause as NodeJS.ErrnoException).code ?? "";
  const reason = SYSTEM_REASONS[code] ?? (cause instanceof Error ? cause.message : String(cause));
  return new InputError(`${path}: ${reason}`);
}

const SYSTEM_REASONS: Readonly<Partial<Record<string, string>>> = {
  ENOENT: "no such file or folder",
  EISDIR: "is a folder, not a file",
  ENOTDIR: "is not a folder",
  EEXIST: "is not a folder",
  EACCES: "permission denied",
};
