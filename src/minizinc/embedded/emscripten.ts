/** The parts of Emscripten's module and file system interfaces that the embedded MiniZinc is driven through. */
export interface EmscriptenModule {
  readonly FS: FileSystem;
  readonly ENV: Record<string, string>;
  callMain(commandLine: string[]): number;
}

export interface FileSystem {
  readonly root: FileNode;
  readonly streams: FileStream[];
  getPath(node: FileNode): string;
  chdir(path: string): void;
  close(stream: FileStream): void;
}

export interface FileNode {
  /** These two are a regular file's. */
  contents: Uint8Array;
  usedBytes: number;
  readonly node_ops: {
    lookup(parent: FileNode, name: string): FileNode;
    mknod(parent: FileNode, name: string, mode: number, device: number): FileNode;
  };
}

export interface FileStream {
  readonly node: FileNode;
  readonly isWrite: boolean;
  tty?: unknown;
  stream_ops: { read?: Transfer; write?: Transfer };
}

/** Moves at most `length` bytes to or from the WebAssembly heap, and returns how many. */
type Transfer = (stream: FileStream, heap: Int8Array, offset: number, length: number) => number;
