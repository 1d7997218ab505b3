/**
 * Does the tasks in order, while their widths add up to at most `slots`; a wider task runs alone. After a failure
 * nothing more starts, and the error is thrown once the running tasks have ended.
 */
export async function schedule<Task>(
  tasks: readonly Task[],
  slots: number,
  widthOf: (task: Task) => number,
  perform: (task: Task) => Promise<void>,
): Promise<void> {
  const running = new Set<Promise<void>>();
  const errors: unknown[] = [];
  let free = slots;
  for (const task of tasks) {
    const width = Math.min(slots, widthOf(task));
    while (free < width) await Promise.race(running);
    if (errors.length > 0) break;
    free -= width;
    const done: Promise<void> = perform(task)
      .catch((error: unknown) => void errors.push(error))
      .finally(() => {
        free += width;
        running.delete(done);
      });
    running.add(done);
  }
  await Promise.all(running);
  if (errors.length > 0) throw errors[0];
}
