/** A long step, which pauses every few milliseconds. */
export type Task<Value = void> = Generator<"paused", Value>;

/** Milliseconds. */
export const SLICE = 20;

/** The same steps as a task. */
export function* paced<Value>(steps: Generator<void, Value>): Task<Value> {
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return step.value;
    yield "paused";
  }
}

/** Runs a task, with turns for the event loop between. Throws the signal's reason once that is aborted. */
export async function finish<Value>(task: Task<Value>, signal: AbortSignal | undefined): Promise<Value> {
  for (;;) {
    const end = performance.now() + 2 * SLICE;
    do {
      signal?.throwIfAborted();
      const step = task.next();
      if (step.done) return step.value;
    } while (performance.now() < end);
    await new Promise((resume) => setTimeout(resume));
  }
}
