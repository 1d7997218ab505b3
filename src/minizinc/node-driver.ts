import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { constants } from "node:os";
import { dirname, isAbsolute, join, sep } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { SOLVER_NAME } from "../driver/solver/configuration.js";
import type { Driver } from "../driver/driver.js";
import type { Instance, SourceFile } from "../instance/instance.js";
import { embeddedMiniZinc, findMiniZinc, startMiniZinc } from "./minizinc.js";
import { temporaryFolder } from "./temporary-folder.js";

/** Runs the installed MiniZinc, if there is one and `embedded` is not asked for, or else the embedded one. */
export function createDriver({ embedded }: { readonly embedded?: boolean } = {}): Driver {
  const minizinc = embedded ? embeddedMiniZinc() : findMiniZinc();
  return {
    start(instance, flags, onMessage) {
      const folder = temporaryFolder();
      const { commandLine, cwd, restoreNames } = placeFiles(instance, folder.path);
      const run = startMiniZinc(minizinc, ["--solver", SOLVER_NAME, ...commandLine, ...flags], { cwd });
      createInterface(run.stderr).on("line", (line) => onMessage(restoreNames(line)));
      let wasStopped = false;
      const stopper = (stop: () => void) => () => {
        wasStopped = true;
        stop();
      };
      const exited = run.exited.finally(folder.remove).then(({ code, signal }) => {
        if (signal && !wasStopped) onMessage(`MiniZinc was ended by ${signal}`);
        return signal ? 128 + constants.signals[signal] : (code ?? 1);
      });
      const output = wholeLines(run.stdout, restoreNames);
      return { output, exited, interrupt: stopper(run.interrupt), kill: stopper(run.kill) };
    },
  };
}

interface Placement {
  readonly commandLine: string[];
  readonly cwd: string;
  readonly restoreNames: (text: string) => string;
}

/**
 * The user's files are read where they lie if all of them hold the instance's texts. Otherwise, as after decoding,
 * each is copied to its absolute path under a mirror, where includes by relative names still find each other.
 */
function placeFiles({ files, included, includeFolders }: Instance, folder: string): Placement {
  const [mirror, own] = [join(folder, "mirror"), join(folder, "own")];
  const all = [...files, ...included];
  const needsMirror = all.some((file) => isAbsolute(file.name) && !isOnDisk(file));
  const place = (name: string): string =>
    !isAbsolute(name) ? join(own, name) : needsMirror ? join(mirror, name.replace(":", "")) : name;
  const copies = all.filter(({ name }) => place(name) !== name);
  // Run among the originals, MiniZinc would warn that the copies hide them.
  const cwd = needsMirror || !isAbsolute(files[0].name) ? folder : process.cwd();
  for (const name of [...includeFolders, ...copies.map(({ name }) => dirname(name))]) {
    mkdirSync(place(name), { recursive: true });
  }
  for (const { name, text } of copies) writeFileSync(place(name), text);
  const folders = new Set([...includeFolders.map(place), ...includeFolders.filter((name) => isAbsolute(name))]);
  return {
    commandLine: [...[...folders].flatMap((name) => ["-I", name]), ...files.map(({ name }) => place(name))],
    cwd,
    restoreNames: (text) => text.replaceAll(mirror, "").replaceAll(own + sep, ""),
  };
}

function isOnDisk({ name, text }: SourceFile): boolean {
  return existsSync(name) && readFileSync(name).equals(Buffer.from(text));
}

async function* wholeLines(stream: Readable, transform: (text: string) => string): AsyncGenerator<string> {
  let rest = "";
  for await (const chunk of stream.setEncoding("utf8") as AsyncIterable<string>) {
    const end = chunk.lastIndexOf("\n") + 1;
    if (end > 0) yield transform(rest + chunk.slice(0, end));
    rest = end > 0 ? chunk.slice(end) : rest + chunk;
  }
  if (rest !== "") yield transform(rest);
}
