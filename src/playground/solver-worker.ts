// The entry of the page's worker: solves, then explains, and posts what happens. The page itself only shows it.
import type { Roster } from "../driver/roster.js";
import { describeExplanation } from "../explain/describe.js";
import { solveModel } from "../library/solve-model.js";
import type { Status } from "../library/solve.js";

export interface RunRequest {
  /** The model first. */
  readonly files: readonly (readonly [name: string, content: string | Uint8Array])[];
  readonly timeLimit: number;
}

export type RunMessage =
  | { readonly type: "progress"; readonly objective?: number; readonly bound?: number }
  | { readonly type: "solution"; readonly output: string; readonly roster?: Roster }
  | { readonly type: "solved"; readonly status: Status; readonly warnings: readonly string[] }
  | { readonly type: "explanation"; readonly kind: "conflict" | "cost"; readonly text: string }
  | { readonly type: "error"; readonly message: string }
  | { readonly type: "end" };

const LEAST_EXPLAINING_TIME = 20_000;

let stopping = new AbortController();

addEventListener("message", ({ data }: MessageEvent<RunRequest | "stop">) => {
  if (data === "stop") return stopping.abort();
  const { signal } = (stopping = new AbortController());
  void run(data, signal)
    .catch((error: Error) => signal.aborted || post({ type: "error", message: error.message }))
    .then(() => post({ type: "end" }));
});

function post(message: RunMessage): void {
  postMessage(message);
}

async function run({ files: [[name, model], ...others], timeLimit }: RunRequest, signal: AbortSignal): Promise<void> {
  const solving = solveModel(model as string, {
    name,
    files: Object.fromEntries(others),
    freeSearch: true,
    solutionLimit: 1,
    timeLimit,
    signal,
    onProgress: (progress) => post({ type: "progress", ...progress }),
  });
  for await (const { output, roster } of solving) post({ type: "solution", output, roster });
  const { status, warnings, objective, bound } = solving;
  if (objective !== undefined) post({ type: "progress", objective, bound });
  post({ type: "solved", status, warnings });
  if (signal.aborted) return;
  const explanation = await solving
    .explain({ signal, timeLimit: Math.max(timeLimit, LEAST_EXPLAINING_TIME) })
    .catch((error: Error) => Promise.reject(new Error(`There is no explanation: ${error.message}`)));
  if (explanation) post({ type: "explanation", kind: explanation.kind, text: describeExplanation(explanation) });
}
