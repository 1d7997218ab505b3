// The WebAssembly build of MiniZinc: how it is loaded, and the parts of Emscripten's interfaces that drive it.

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
  writeFile(path: string, text: string): void;
  mkdirTree(path: string): void;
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

/** Where the module finds its code and its standard library: at two places, or through Emscripten's own hooks. */
export type ModuleSources =
  | { readonly wasmURL: string; readonly dataURL: string }
  | {
      getPreloadedPackage(): ArrayBuffer;
      instantiateWasm(imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void): void;
    };

type MessageListener = (event: { data: object }) => Promise<void>;

/**
 * The npm package ships its Emscripten module only inside a script for web workers, which keeps the module to itself.
 * One more option in the script's text hands it over. This is why the package's version is pinned.
 */
export async function loadModule(
  script: string,
  sources: ModuleSources,
  globals: Readonly<Record<string, unknown>> = {},
): Promise<EmscriptenModule> {
  let module: EmscriptenModule | undefined;
  let listener: MessageListener | undefined;
  const scope = {
    ...globals,
    postMessage: () => {},
    addEventListener: (_type: string, added: MessageListener) => (listener = added),
    moreOptions: {
      ...sources,
      onRuntimeInitialized(this: EmscriptenModule) {
        // eslint-disable-next-line @typescript-eslint/no-this-alias
        module = this;
      },
    },
  };
  new Function(...Object.keys(scope), script.replace("noInitialRun:", "...moreOptions,noInitialRun:"))(
    ...Object.values(scope),
  );
  await listener?.({ data: sources });
  if (!module) throw new Error("The WebAssembly build of MiniZinc did not start.");
  return module;
}

/** Left alone, such an error would come with the whole of the package's script, which is one line. */
export function describeCrash(error: unknown): string {
  const isSystemError = error instanceof Error && "syscall" in error;
  const hint = isSystemError ? "" : ". An installed MiniZinc has room for deeper recursion and larger models.";
  return `Error: the embedded MiniZinc stopped: ${(error as Error).message}${hint}\n`;
}

/** MiniZinc's own temporary files stay in memory. */
export function isTemporary(path: string): boolean {
  return path.startsWith("/tmp/mznfile");
}
