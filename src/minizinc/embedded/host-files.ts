import { constants, readFileSync, readSync, statSync, writeFileSync, writeSync } from "node:fs";
import { type FileNode, type FileSystem, isTemporary } from "../../driver/embedded/emscripten.js";

/** The embedded standard library, which an installed MiniZinc's files must not be mixed into. */
const OWN_FILES = "/usr/share/minizinc/";

/** Makes the in-memory file system a view of the real one: files are fetched when named, and stored when closed. */
export function shareHostFiles(files: FileSystem): void {
  const folderOperations = files.root.node_ops;
  const notFound = folderOperations.lookup;
  folderOperations.lookup = (parent, name) => fetchEntry(files, parent, name) ?? notFound(parent, name);

  const close = files.close;
  files.close = (stream) => {
    const { node } = stream;
    if (stream.isWrite && node.usedBytes !== undefined && !isTemporary(files.getPath(node))) {
      writeFileSync(files.getPath(node), node.contents.subarray(0, node.usedBytes));
    }
    close.call(files, stream);
  };
  files.chdir(process.cwd());
}

function fetchEntry(files: FileSystem, parent: FileNode, name: string): FileNode | undefined {
  const path = `${files.getPath(parent).replace(/\/$/, "")}/${name}`;
  if (path.startsWith(OWN_FILES)) return undefined;
  let contents: Uint8Array | undefined;
  try {
    if (!statSync(path).isDirectory()) contents = readFileSync(path);
  } catch {
    // MiniZinc reports a file that it cannot open in its own words.
    return undefined;
  }
  const node = parent.node_ops.mknod(parent, name, (contents ? constants.S_IFREG : constants.S_IFDIR) | 0o777, 0);
  if (contents) Object.assign(node, { contents, usedBytes: contents.length });
  return node;
}

/** Connects the three standard streams to the process's own, unbuffered, so that solutions appear as they are found. */
export function shareStandardStreams(files: FileSystem): void {
  files.streams.slice(0, 3).forEach((stream, descriptor) => {
    stream.tty = undefined;
    stream.stream_ops = {
      read: (_stream, heap, offset, length) => patiently(() => readSync(descriptor, heap, offset, length, null)),
      write: (_stream, heap, offset, length) => patiently(() => writeSync(descriptor, heap, offset, length)),
    };
  });
}

/** WebAssembly cannot yield to the event loop, so it sleeps while an inherited non-blocking pipe is not ready. */
function patiently(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EPIPE") process.exit(0);
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}
