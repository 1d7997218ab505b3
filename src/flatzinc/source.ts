import { decodeText } from "./encoding.js";

const enum Chunk {
  Bytes = 1 << 16,
}

/** The bytes of a file, and the text of parts of it. */
export class Source {
  private readonly decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  /** The decoded bytes from `chunkStart` to `chunkEnd`, if each gave one character. */
  private chunk: string | undefined;
  private chunkStart = 0;
  private chunkEnd = 0;

  constructor(readonly bytes: Uint8Array) {}

  /** Cheap for ascending offsets: a call to the decoder costs far more than a substring, so it is shared. */
  text(start: number, end: number): string {
    if (start < this.chunkStart || end > this.chunkEnd) this.decodeChunk(start, Math.max(end, start + Chunk.Bytes));
    return (
      this.chunk?.substring(start - this.chunkStart, end - this.chunkStart) ??
      decodeText(this.bytes.subarray(start, end))
    );
  }

  private decodeChunk(start: number, end: number): void {
    const bytes = this.bytes.subarray(start, end);
    const text = this.decoder.decode(bytes);
    this.chunk = text.length === bytes.length && !text.includes("\uFFFD") ? text : undefined;
    this.chunkStart = start;
    this.chunkEnd = start + bytes.length;
  }
}

/** `text` in quotes, cut to a length that suits a one-line message. */
export function quoted(text: string): string {
  const shown = text.length > 60 ? `${text.slice(0, 57)}...` : text;
  return shown.startsWith("'") ? shown : `'${shown}'`;
}
