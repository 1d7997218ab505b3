// Reads the files that users give to `bench`, with errors that name them.
import { readFileSync } from "node:fs";
import { z } from "zod";
import { InputError } from "../support/input-error.js";

/** A name that fits on one line of a table. */
export const nameSchema = z.string().regex(/^\P{Cc}+$/u, "a name must be one line of text, and not empty");

/** Reads a JSON file whose `version` field the schema pins. Errors name the file and the field. */
export function readVersionedJson<Schema extends z.ZodObject<{ version: z.ZodLiteral<number> }>>(
  path: string,
  schema: Schema,
): z.infer<Schema> {
  const content = readJson(path);
  const known = schema.shape.version.value;
  const found = (content as { version?: unknown } | null)?.version;
  if (typeof found === "number" && found > known) {
    throw fileError(path, `has format version ${found}, and this ts-stretch reads version ${known}; upgrade it`);
  }
  if (found !== known) throw fileError(path, `expected a JSON object with "version": ${known}`);
  const result = schema.safeParse(content);
  if (!result.success) throw fileError(path, describeIssue(result.error.issues[0]));
  return result.data;
}

function readJson(path: string): unknown {
  try {
    // Unlike readFileSync's own decoding, TextDecoder drops a byte-order mark.
    return JSON.parse(new TextDecoder().decode(readFileSync(path)));
  } catch (error) {
    throw fileError(path, error instanceof SyntaxError ? `not valid JSON: ${error.message}` : error);
  }
}

function describeIssue({ path, message }: z.core.$ZodIssue): string {
  return path.length === 0 ? message : `${z.core.toDotPath(path)}: ${message}`;
}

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
