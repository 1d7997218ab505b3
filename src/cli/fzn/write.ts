import { writeSync } from "node:fs";

const descriptors = { stdout: 1, stderr: 2 };

/**
 * Writes all of `text` before it returns, so that the process may exit at once and a slow reader holds back the search.
 * A reader that has gone away ends the run quietly.
 */
export function write(stream: keyof typeof descriptors, text: string): void {
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(descriptors[stream], bytes, written);
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code === "EAGAIN") pause();
      else if (stream === "stderr") return;
      else if (code === "EPIPE" || code === "ECONNRESET") process.exit(0);
      else {
        write("stderr", `cannot write the output: ${message}\n`);
        process.exit(1);
      }
    }
  }
}

/** Waits a millisecond for a full pipe that another process has made non-blocking. */
function pause(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
}
