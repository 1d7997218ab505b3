// The embedded MiniZinc as one module, so that a bundler or a static server needs to know nothing of it. The build
// fills in these three, from the npm package `minizinc`.
declare const MINIZINC: { readonly script: string; readonly wasm: string; readonly data: string };

export interface CompilerFiles {
  readonly script: string;
  readonly code: WebAssembly.Module;
  /** The standard library. */
  readonly data: ArrayBuffer;
}

/** Compiled once, for all workers. */
export const compilerFiles: Promise<CompilerFiles> = Promise.all([unpack(MINIZINC.wasm), unpack(MINIZINC.data)]).then(
  async ([wasm, data]) => ({ script: MINIZINC.script, code: await WebAssembly.compile(wasm), data }),
);

function unpack(base64: string): Promise<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}
