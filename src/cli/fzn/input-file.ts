import { closeSync, constants, createReadStream, openSync, readSync, statSync } from "node:fs";
import { extname } from "node:path";
import type { Readable } from "node:stream";
import { setImmediate } from "node:timers/promises";
import { checkFileSize } from "../../flatzinc/limits.js";
import { InputError } from "../../support/input-error.js";

const CHUNK_BYTES = 8 * 2 ** 20;

const otherFormats: Record<string, string> = {
  ".mzn": 'this is a MiniZinc model, not FlatZinc; run "ts-stretch solve" or "minizinc --solver ts-stretch" on it',
  ".dzn": 'this is MiniZinc data, not FlatZinc; give it to "ts-stretch solve" after its model',
};

const causes: Record<string, string> = {
  ENOENT: "no such file",
  EACCES: "no permission to read it",
  EISDIR: "this is a folder, not a file",
};

type Memory = ArrayBufferConstructor | SharedArrayBufferConstructor;

/** The bytes of a file or pipe, in the given kind of memory. Signals and timers are served meanwhile. */
export async function readInput(file: string, memory: Memory): Promise<Uint8Array> {
  try {
    if (file === "-" || file === "/dev/stdin") return await readStream(process.stdin, memory);
    const status = statSync(file);
    const complaint = otherFormats[extname(file).toLowerCase()];
    if (complaint) throw new InputError(complaint, { line: 1, column: 1 });
    if (status.isFile()) return await readFile(file, status.size, memory);
    return await readStream(status.isFIFO() ? await openPipe(file) : createReadStream(file), memory);
  } catch (error) {
    const { code, syscall, message } = error as NodeJS.ErrnoException;
    throw syscall ? new InputError(causes[code ?? ""] ?? message) : error;
  }
}

async function readFile(file: string, size: number, memory: Memory): Promise<Uint8Array> {
  checkFileSize(size);
  const bytes = new Uint8Array(new memory(size));
  const descriptor = openSync(file, "r");
  let length = 0;
  for (let count = 1; count > 0 && length < size; length += count) {
    if (length > 0) await setImmediate();
    count = readSync(descriptor, bytes, length, Math.min(CHUNK_BYTES, size - length), null);
  }
  closeSync(descriptor);
  return bytes.subarray(0, length);
}

/** A blocking read of a silent pipe would keep the process from exiting. */
async function openPipe(file: string): Promise<Readable> {
  const { Socket } = await import("node:net");
  return new Socket({ fd: openSync(file, constants.O_RDONLY | constants.O_NONBLOCK), writable: false });
}

async function readStream(stream: Readable, memory: Memory): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream as AsyncIterable<Buffer>) {
    checkFileSize((size += chunk.length));
    chunks.push(chunk);
  }
  const bytes = new Uint8Array(new memory(size));
  let length = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, length);
    length += chunk.length;
    if (length % CHUNK_BYTES < chunk.length) await setImmediate();
  }
  return bytes;
}
