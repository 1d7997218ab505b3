/** The parts of Emscripten's module and file system interfaces that the embedded MiniZinc is driven through. */
export interface EmscriptenModule {
  readonly FS: FileSystem;
  callMain(commandLine: string[]): number;
}

export interface FileSystem {
  readonly root: FileNode;
  readonly streams: FileStream[];
  getPath(node: FileNode): string;
  chdir(path: string): void;
  readdir(path: string): string[];
  readFile(path: string): Uint8Array;
  createStream(...parameters: unknown[]): FileStream;
  close(stream: FileStream): void;
}

export interface FileNode {
  /** These two are a regular file's. */
  contents: Uint8Array;
  usedBytes: number;
  readonly pipe?: object;
  readonly node_ops: {
    lookup(parent: FileNode, name: string): FileNode;
    mknod(parent: FileNode, name: string, mode: number, device: number): FileNode;
  };
}

export interface FileStream {
  readonly node: FileNode;
  readonly isWrite: boolean;
  tty?: unknown;
  stream_ops: { read?: Transfer; write?: Transfer; poll?: () => number };
}

/** Moves at most `length` bytes to or from the WebAssembly heap, and returns how many. */
type Transfer = (stream: FileStream, heap: Int8Array, offset: number, length: number) => number;
