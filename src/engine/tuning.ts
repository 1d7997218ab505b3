/** The engine's parameters. Tests shrink them to force clause deletion on small problems. */
export interface EngineTuning {
  readonly activityDecay: number;
  /** Conflicts before the first deletion of learnt clauses, and how many more each later round waits. */
  readonly reductionInterval: number;
  readonly reductionIncrement: number;
  /** Learnt clauses that span at most this many levels stay for good. */
  readonly coreGlue: number;
  /** Those that span at most this many stay while they take part in conflicts. */
  readonly middleGlue: number;
}

export const ENGINE_TUNING: EngineTuning = {
  activityDecay: 0.95,
  reductionInterval: 2000,
  reductionIncrement: 100,
  coreGlue: 2,
  middleGlue: 6,
};
