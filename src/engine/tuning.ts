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
  /** A bound that rises this often in one propagation is taken to creep. */
  readonly creepingRises: number;
  /** Creeping that cannot be cut short is merged on the trail after this many rises. */
  readonly mergedRises: number;
  /** A bound is shaved after this many learnt steps, each so small that crossing its domain takes `walkLength`. */
  readonly shavingPatience: number;
  readonly walkLength: number;
  /** Shaving may take this many conflicts for each of those steps. */
  readonly shavingEffort: number;
}

export const ENGINE_TUNING: EngineTuning = {
  activityDecay: 0.95,
  reductionInterval: 2000,
  reductionIncrement: 100,
  coreGlue: 2,
  middleGlue: 6,
  creepingRises: 16,
  mergedRises: 256,
  shavingPatience: 8,
  walkLength: 256,
  shavingEffort: 32,
};
