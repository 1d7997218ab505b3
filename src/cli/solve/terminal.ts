import { describeProgress, type ProgressNote } from "../../driver/notes.js";

/** A run that ends sooner shows no progress. */
const QUIET_MILLISECONDS = 1000;
const REFRESH_MILLISECONDS = 200;
const ERASE_LINE = "\r\x1b[K";

/** All that `solve` prints passes through here, so that on a terminal one line of progress can stay below it. */
export class Terminal {
  phase: "compiling" | "solving" | "explaining" = "compiling";
  progress: ProgressNote = {};
  private isShown = false;
  private readonly timer?: NodeJS.Timeout;

  constructor() {
    if (!process.stderr.isTTY || process.env.TERM === "dumb") return;
    this.timer = setInterval(() => this.show(), REFRESH_MILLISECONDS).unref();
    process.on("exit", () => this.close());
  }

  /** Whether standard output can take more at once. */
  print(text: string): boolean {
    if (text === "") return true;
    this.erase();
    return process.stdout.write(text);
  }

  /** One line on standard error. */
  tell(line: string): void {
    this.erase();
    process.stderr.write(`${line}\n`);
  }

  close(): void {
    clearInterval(this.timer);
    this.erase();
  }

  private show(): void {
    if (performance.now() < QUIET_MILLISECONDS) return;
    const line = describeProgress(this.phase, performance.now(), this.progress);
    // A line that wraps could not be erased.
    process.stderr.write(ERASE_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
    this.isShown = true;
  }

  private erase(): void {
    if (this.isShown) process.stderr.write(ERASE_LINE);
    this.isShown = false;
  }
}
