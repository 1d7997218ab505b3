import { methodSchema, statusSchema, type Measurement, type Status } from "../results/record.js";

/** A line of MiniZinc's `--json-stream`. */
interface Message {
  readonly type?: string;
  readonly status?: string;
  readonly statistics?: Readonly<Record<string, unknown>>;
  readonly output?: { readonly dzn?: string; readonly raw?: string };
  readonly what?: string;
  readonly message?: string;
  readonly location?: { readonly filename: string; readonly firstLine: number };
}

const OBJECTIVE_ITEM = /^_objective = (.*);\n?/m;

/** What one run of MiniZinc said, and when. */
export class Transcript {
  status: Status = "UNKNOWN";
  error?: string;
  private solution?: string;
  private answerTime?: number;
  private readonly objectives: [number, number][] = [];
  private readonly statistics = new Map<string, number | string>();

  /** Solutions and verdicts that come after the deadline do not count. */
  constructor(private readonly deadline: number) {}

  read(line: string, time: number): void {
    const message = parseMessage(line);
    if (message.type === "statistics") this.readStatistics(message.statistics ?? {});
    if (time > this.deadline) return;
    if (message.type === "solution") this.readSolution(message.output?.dzn ?? message.output?.raw ?? "", time);
    if (message.type === "status") this.readStatus(statusSchema.catch("ERROR").parse(message.status), time);
    if (message.type === "error") this.error ??= describeError(message);
  }

  summary(): Omit<Measurement, "totalTime"> {
    const { method, flatTime, ...statistics } = Object.fromEntries(this.statistics);
    return {
      status: this.status,
      method: methodSchema.safeParse(method).data,
      compileTime: typeof flatTime === "number" ? Math.round(1000 * flatTime) : undefined,
      answerTime: this.answerTime,
      objectives: this.objectives,
      statistics,
      solution: this.solution,
    };
  }

  private readStatistics(statistics: Readonly<Record<string, unknown>>): void {
    for (const [name, value] of Object.entries(statistics)) {
      this.statistics.set(
        name,
        typeof value === "string" || Number.isFinite(value) ? (value as string | number) : JSON.stringify(value),
      );
    }
  }

  private readSolution(data: string, time: number): void {
    const objective = Number(OBJECTIVE_ITEM.exec(data)?.[1]);
    if (Number.isFinite(objective)) this.objectives.push([time, objective]);
    this.solution = data.replace(OBJECTIVE_ITEM, "");
    this.readStatus("SATISFIED", time);
  }

  private readStatus(status: Status, time: number): void {
    if (status === "UNKNOWN") return;
    const claimsSolution = status === "OPTIMAL_SOLUTION" || status === "ALL_SOLUTIONS";
    if (claimsSolution && this.solution === undefined) this.error ??= `it claimed ${status} without a solution`;
    this.status = status;
    this.answerTime = time;
  }
}

/** Solvers may print anything between MiniZinc's messages. */
function parseMessage(line: string): Message {
  try {
    return line.startsWith("{") ? (JSON.parse(line) as Message) : {};
  } catch {
    return {};
  }
}

function describeError({ location, what, message }: Message): string {
  return [location?.filename && `${location.filename}:${location.firstLine}`, what, message].filter(Boolean).join(": ");
}
