// Solves an instance through a driver, within a time limit, and tells what happens as it does.
import { Marker } from "../flatzinc/format.js";
import { type Instance, withFiles } from "../instance/instance.js";
import type { Declaration, Outline } from "../instance/outline.js";
import { type Driver, LONGEST_TIME_LIMIT } from "./driver.js";
import { type Layout, NOTE_MARK, type ProgressNote, type SolutionNote } from "./notes.js";
import { type Form, formOf, type Recorded, recordingFile, recordingForm, takeRecord } from "./records.js";

export interface SolvingOptions {
  /** MiniZinc's, but for `--time-limit`. */
  readonly flags: readonly string[];
  /** On the clock of `performance.now()`. Compiling and printing count too. */
  readonly deadline?: number;
  /** Ends the run as the deadline does: with its best solution. */
  readonly signal?: AbortSignal;
  /** Ends the run at once. */
  readonly abandonment?: AbortSignal;
  /** Ends the run at once as unsatisfiable, which the caller has shown. */
  readonly refutation?: AbortSignal;
  /** What to read from each solution. */
  readonly record?: {
    readonly outline: Outline;
    readonly declarations: readonly Declaration[];
    readonly layout: boolean;
  };
  readonly onMessage: (line: string) => void;
}

export type Outcome =
  "UNKNOWN" | "SATISFIED" | "ALL_SOLUTIONS" | "OPTIMAL_SOLUTION" | "UNSATISFIABLE" | "UNBOUNDED" | "ERROR";

/** The texts of all events together are what MiniZinc prints. */
export type SolvingEvent = { readonly text: string } & (
  | { readonly type: "text" }
  | ({ readonly type: "progress" } & ProgressNote)
  | SolutionEvent
  | { readonly type: "end"; readonly outcome: Outcome; readonly exitCode: number }
);

export interface SolutionEvent extends ProgressNote {
  readonly type: "solution";
  readonly text: string;
  /** The text without the separator. */
  readonly output: string;
  readonly layout?: Layout;
  readonly record: () => Recorded[];
}

/** In place of the line of dashes, which a model's own output may hold too. */
const SEPARATOR = "%%%ts-stretch-solution";
const JSON_NOTE = `{"type": "comment", "comment": "${NOTE_MARK}`;
/** How long past the deadline MiniZinc may take to close its output. */
const GRACE_MILLISECONDS = 250;

export async function* solveInstance(
  driver: Driver,
  instance: Instance,
  { flags, deadline = Infinity, signal, abandonment, refutation, record, onMessage }: SolvingOptions,
): AsyncGenerator<SolvingEvent> {
  const { form, flags: formFlags } = record
    ? recordingForm(formOf(flags), record.outline)
    : { form: formOf(flags), flags: [] };
  const timeLeft = (): number => Math.max(1, Math.round(deadline - performance.now()));
  const isLimited = timeLeft() <= LONGEST_TIME_LIMIT;
  // A run that may have to be killed must have printed its best solution before, so it prints all and the last is kept.
  const holdsBack = isLimited && !flags.includes("-i") && !flags.includes("-a");
  const files = instance.files.map((file) => (record?.layout ? { ...file, text: file.opaqueText ?? file.text } : file));
  const run = driver.start(
    record ? withFiles({ ...instance, files }, recordingFile(record.declarations, record.outline)) : instance,
    [
      ...flags,
      ...formFlags,
      ...(holdsBack ? ["--fzn-flag", "--early"] : []),
      ...(isLimited ? ["--time-limit", String(timeLeft())] : []),
      ...(form === "stream" ? [] : ["--soln-sep", SEPARATOR]),
      ...["--fzn-flag", `--notes=${record?.layout ? "roster" : "progress"}`],
    ],
    onMessage,
  );
  const reader = new OutputReader(form, record?.declarations ?? [], holdsBack);

  let wasStopped = false;
  const stop = (how: "interrupt" | "kill"): void => {
    wasStopped = true;
    // Until the solver runs there is nothing to print, and the compiler does not always look at its clock.
    run[reader.hasSolverStarted ? how : "kill"]();
  };
  const onAbort = (): void => stop("interrupt");
  const timers = isLimited
    ? [
        setTimeout(() => reader.hasSolverStarted || stop("kill"), timeLeft()),
        setTimeout(stop, timeLeft() + GRACE_MILLISECONDS, "kill"),
      ]
    : [];
  let lastCall: ReturnType<typeof setTimeout> | undefined;
  if (signal?.aborted) onAbort();
  signal?.addEventListener("abort", onAbort);
  const abandon = (): void => stop("kill");
  const ending = AbortSignal.any([abandonment, refutation].filter((each) => each !== undefined));
  if (ending.aborted) abandon();
  ending.addEventListener("abort", abandon);
  try {
    for await (const piece of run.output) {
      yield* reader.read(piece);
      // Where printing is slow, the solver stops in time for a solution on its way and for its last one.
      if (isLimited && !wasStopped && reader.printingTime > GRACE_MILLISECONDS / 4) {
        clearTimeout(lastCall);
        lastCall = setTimeout(onAbort, Math.max(0, timeLeft() - 2 * reader.printingTime));
      }
    }
    const exitCode = await run.exited;
    yield* reader.finish(wasStopped && !reader.hasFailed ? 0 : exitCode, refutation);
  } finally {
    for (const timer of [...timers, lastCall]) clearTimeout(timer);
    signal?.removeEventListener("abort", onAbort);
    ending.removeEventListener("abort", abandon);
    run.kill();
    await run.exited;
  }
}

/** Aborts at the deadline or with `signal`: for the steps before and after solving. */
export function stoppingSignal(deadline: number, signal?: AbortSignal): AbortSignal {
  const timeLeft = Math.max(0, Math.ceil(deadline - performance.now()));
  const stopping = new AbortController();
  // `AbortSignal.any` holds its sources weakly, and Node may collect a timeout without a listener before it fires.
  if (timeLeft <= LONGEST_TIME_LIMIT) {
    const timeout = AbortSignal.timeout(timeLeft);
    timeout.addEventListener("abort", () => stopping.abort(timeout.reason));
  }
  return signal ? AbortSignal.any([stopping.signal, signal]) : stopping.signal;
}

export function statusLine(status: "UNKNOWN" | "UNSATISFIABLE", isJson: boolean): string {
  return isJson ? `{"type": "status", "status": "${status}"}\n` : `=====${status}=====\n`;
}

const STATUS_LINES: Readonly<Record<string, Outcome>> = {
  [Marker.Complete]: "ALL_SOLUTIONS",
  [Marker.Unsatisfiable]: "UNSATISFIABLE",
  [Marker.Unbounded]: "UNBOUNDED",
  [Marker.Unknown]: "UNKNOWN",
  "=====ERROR=====\n": "ERROR",
};

/** Turns MiniZinc's output into events. */
class OutputReader {
  hasSolverStarted = false;
  /** The milliseconds that MiniZinc took over the last solution. */
  printingTime = 0;
  private pending = "";
  private bound: number | undefined;
  /** The note of the solution that MiniZinc is printing, and when it came. */
  private announced: (SolutionNote["solution"] & { readonly time: number }) | undefined;
  private last: SolutionEvent | undefined;
  /** The best solution and the text after it, while they wait for a better one. */
  private held: SolvingEvent[] = [];
  private status: Outcome | undefined;

  constructor(
    private readonly form: Form,
    private readonly declarations: readonly Declaration[],
    private readonly holdsBack: boolean,
  ) {}

  private get isJson(): boolean {
    return this.form === "stream";
  }

  get hasFailed(): boolean {
    return this.status === "ERROR";
  }

  *read(piece: string): Generator<SolvingEvent> {
    for (const line of piece.split(/(?<=\n)/)) {
      if (line.startsWith(NOTE_MARK)) yield* this.readNote(line);
      else if (this.isJson && line.startsWith(JSON_NOTE)) yield* this.readNote(JSON.parse(line).comment as string);
      else if (line === `${SEPARATOR}\n`) yield* this.endSolution(Marker.Solution);
      else {
        // MiniZinc 2.6 spreads the JSON of a solution over several lines.
        this.pending += line;
        if (this.isJson && /"sections": \[[^\]]*\].*\}\n$/.test(line.slice(-300))) yield* this.endSolution("");
      }
    }
    if (!this.announced) yield* this.flush();
  }

  *finish(exitCode: number, refutation?: AbortSignal): Generator<SolvingEvent> {
    // A solution that was cut short is none, but one that MiniZinc left out as a repeat may have a status after it.
    const isCutShort = this.announced && !this.statusIn(this.pending) && !this.pending.includes("%%%mzn-stat-end");
    if (isCutShort && exitCode === 0) this.pending = "";
    yield* this.flush();
    yield* this.held;
    const { status, last, isJson } = this;
    const complete = last?.objective === undefined ? "ALL_SOLUTIONS" : "OPTIMAL_SOLUTION";
    const found = last ? "SATISFIED" : "UNKNOWN";
    const outcome =
      exitCode !== 0
        ? "ERROR"
        : status === "ALL_SOLUTIONS"
          ? complete
          : status === "UNKNOWN"
            ? found
            : (status ?? found);
    const isRefuted = outcome === "UNKNOWN" && !status && refutation?.aborted;
    if (isRefuted) yield { type: "end", outcome: "UNSATISFIABLE", exitCode, text: statusLine("UNSATISFIABLE", isJson) };
    else
      yield {
        type: "end",
        outcome,
        exitCode,
        text: outcome === "UNKNOWN" && !status ? statusLine(outcome, isJson) : "",
      };
  }

  private *readNote(line: string): Generator<SolvingEvent> {
    this.hasSolverStarted = true;
    const note = JSON.parse(line.slice(NOTE_MARK.length)) as ProgressNote | SolutionNote;
    yield* this.flush();
    if ("solution" in note) this.announced = { ...note.solution, time: performance.now() };
    else {
      this.bound = note.bound;
      yield { type: "progress", text: "", ...note };
    }
  }

  private *endSolution(separator: string): Generator<SolvingEvent> {
    const { objective, layout, time = performance.now() } = this.announced ?? {};
    const { text, read: record } = takeRecord(this.pending, this.form, this.declarations);
    [this.pending, this.announced, this.printingTime] = ["", undefined, performance.now() - time];
    this.last = {
      type: "solution",
      text: text + separator,
      output: text,
      objective,
      bound: this.bound,
      layout,
      record,
    };
    if (this.holdsBack && objective !== undefined) this.held = [this.last];
    else yield this.last;
  }

  /** Gives out the text that belongs to no solution. */
  private *flush(): Generator<SolvingEvent> {
    const text = this.pending;
    [this.pending, this.announced] = ["", undefined];
    if (text === "") return;
    this.status = this.statusIn(text) ?? this.status;
    if (this.held.length === 0) yield { type: "text", text };
    // MiniZinc's count includes the solutions that were held back.
    else this.held.push({ type: "text", text: text.replace(/(nSolutions(?:=|": ))\d+/, "$11") });
  }

  private statusIn(text: string): Outcome | undefined {
    if (this.isJson) return /^\{"type": "status", "status": "(\w+)"/m.exec(text)?.[1] as Outcome | undefined;
    return STATUS_LINES[/^={5}[A-Z]*={5}\n/m.exec(text)?.[0] ?? ""];
  }
}
