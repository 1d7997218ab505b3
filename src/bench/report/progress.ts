import { instanceLabel, runKey, type RunHeader, type RunRecord } from "../results/record.js";
import type { RaceObserver } from "../running/race.js";
import { judge } from "../scoring/judge.js";
import { outcome, seconds } from "./wording.js";

const REFRESH_INTERVAL = 500;
const CLEAR_LINE = "\r\x1b[K";

/** Prints a line for each finished run. On a terminal, one more line below them shows what is running. */
export class Progress implements RaceObserver {
  private readonly running = new Map<string, { run: RunHeader; start: number }>();
  private readonly timer?: NodeJS.Timeout;
  private done = 0;

  constructor(
    private readonly stream: NodeJS.WriteStream,
    private readonly total: number,
  ) {
    if (stream.isTTY) this.timer = setInterval(() => this.showRunning(), REFRESH_INTERVAL);
  }

  started(run: RunHeader): void {
    this.running.set(runKey(run), { run, start: performance.now() });
    this.showRunning();
  }

  finished(run: RunRecord): void {
    this.running.delete(runKey(run));
    const counter = `[${String(++this.done).padStart(String(this.total).length)}/${this.total}]`;
    const detail = run.message ?? (run.status === "UNKNOWN" ? "" : outcome(judge([run])[0]));
    this.replaceLine(`${counter} ${title(run)}: ${run.status} ${detail}`.trimEnd() + "\n");
    this.showRunning();
  }

  close(): void {
    clearInterval(this.timer);
    this.replaceLine("");
  }

  private showRunning(): void {
    if (!this.stream.isTTY || this.running.size === 0) return;
    const runs = [...this.running.values()].map(
      ({ run, start }) => `${title(run)} ${seconds(performance.now() - start)}`,
    );
    this.replaceLine(`running ${runs.join(" | ")}`.slice(0, (this.stream.columns || 80) - 1));
  }

  private replaceLine(text: string): void {
    this.stream.write(this.stream.isTTY ? CLEAR_LINE + text : text);
  }
}

function title({ instance, entrant, repetition }: RunHeader): string {
  return `${instanceLabel(instance)}, ${entrant.name}${repetition > 1 ? ` #${repetition}` : ""}`;
}
