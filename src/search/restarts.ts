/** The number of conflicts allowed in each run, counting runs from 0. */
export type RestartPolicy = (run: number) => number;

export const NO_RESTARTS: RestartPolicy = () => Infinity;

/** 1, 1, 2, 1, 1, 2, 4, … (Luby, Sinclair and Zuckerman, 1993). */
export function luby(run: number): number {
  let index = run + 1;
  for (;;) {
    const half = 2 ** (31 - Math.clz32(index));
    if (index === 2 * half - 1) return half;
    index -= half - 1;
  }
}
