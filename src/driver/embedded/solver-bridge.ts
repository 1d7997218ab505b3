// To run a solver, MiniZinc writes the FlatZinc to a file, opens three pipes and forks. In WebAssembly the fork does
// nothing, and MiniZinc goes on to read the pipes. This plays the missing child, with the real solver behind it.
//
// Compiling, solving and `--ozn-file` as three steps would need no internals, but that prints enums as numbers.
import { LONGEST_TIME_LIMIT } from "../driver.js";
import { type FileStream, type FileSystem, isTemporary } from "./emscripten.js";

export interface SolverCall {
  readonly flags: readonly string[];
  readonly flatZinc: Uint8Array;
}

/** The next piece of the solver's standard output, or how it ended. */
export type SolverOutput = Uint8Array | { readonly succeeded: boolean };

export interface BridgedSolver {
  /** The last word of the executable in its `.msc` file. */
  readonly script: string;
  /** Both wait for the solver's next output. */
  start(call: SolverCall): SolverOutput;
  resume(): SolverOutput;
}

/** What `poll` answers. */
const enum Readiness {
  Nothing = 0,
  Readable = 1,
}

const ANNOUNCEMENT = "Using FZN solver ";

/** Returns the command line to run MiniZinc with. */
export function bridgeSolver(files: FileSystem, solver: BridgedSolver, commandLine: readonly string[]): string[] {
  const isVerbose = commandLine.some((word) => ["-v", "-l", "--verbose", "--verbose-solving"].includes(word));
  const announcement = overhear(files.streams[2], isVerbose);
  const createStream = files.createStream;
  let pipes = 0;
  files.createStream = (...parameters) => {
    const stream = createStream.apply(files, parameters);
    if (!stream.node.pipe || stream.isWrite) return stream;
    // The pipes are for the child's input, output and errors. The real solver's errors take the direct way.
    if (++pipes !== 2) stream.stream_ops = { poll: () => Readiness.Nothing };
    else
      stream.stream_ops = solverOutput(solver, {
        flags: flagsIn(announcement(), solver.script, isVerbose),
        flatZinc: flatZincIn(files),
      });
    return stream;
  };
  return ["--verbose-solving", "--solver-time-limit", String(LONGEST_TIME_LIMIT), ...commandLine];
}

/** Catches the line in which `--verbose-solving` tells the solver's flags. Its first words arrive as one write. */
function overhear(errors: FileStream, passOn: boolean): () => string {
  const write = errors.stream_ops.write!;
  let line = "";
  errors.stream_ops.write = (stream, heap, offset, length) => {
    const text = new TextDecoder().decode(heap.subarray(offset, offset + length));
    const belongs = line === "" ? text === ANNOUNCEMENT : !line.endsWith("\n");
    if (belongs) line += text;
    return belongs && !passOn ? length : write(stream, heap, offset, length);
  };
  return () => line;
}

/** Without the two that only the bridge asked for. */
function flagsIn(announcement: string, script: string, isVerbose: boolean): string[] {
  const flags = announcement
    .slice(announcement.indexOf(script) + script.length)
    .replace(` -t ${LONGEST_TIME_LIMIT}`, "");
  return flags.split(/\s+/).filter((flag) => flag !== "" && (flag !== "-v" || isVerbose));
}

function flatZincIn(files: FileSystem): Uint8Array {
  const paths = files.readdir("/tmp").map((name) => `/tmp/${name}`);
  return files.readFile(paths.find(isTemporary)!);
}

function solverOutput(solver: BridgedSolver, call: SolverCall): FileStream["stream_ops"] {
  let output = solver.start(call);
  return {
    poll() {
      if (output instanceof Uint8Array && output.length === 0) output = solver.resume();
      if (output instanceof Uint8Array || !output.succeeded) return Readiness.Readable;
      // With no child to wait for, MiniZinc reports an error unless the run timed out: one empty poll says that it did.
      output = { succeeded: false };
      return Readiness.Nothing;
    },
    read(_stream, heap, offset, length) {
      if (!(output instanceof Uint8Array)) return 0;
      const piece = output.subarray(0, length);
      heap.set(piece, offset);
      output = output.subarray(piece.length);
      return piece.length;
    },
  };
}
