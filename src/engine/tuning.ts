/** The engine's parameters. Tests shrink them, so that small problems meet every mechanism. */
export interface EngineTuning {
  /** What a variable's activity keeps of its worth with each conflict. */
  readonly activityDecay: number;
  /** How deep the minimisation of a learnt clause follows reasons. */
  readonly minimisationDepth: number;

  /** Conflicts before the first deletion of learnt clauses, and how many more each later round waits. */
  readonly deletionInterval: number;
  readonly deletionIncrement: number;
  /** Learnt clauses that span at most this many levels stay for good. */
  readonly coreGlue: number;
  /** Those that span at most this many stay while they take part in conflicts. */
  readonly middleGlue: number;

  /**
   * The work after which `propagate` lets its caller look at the clock, and that of one propagator, in notifications.
   */
  readonly sliceWork: number;
  readonly propagatorWork: number;

  /** Once a propagation has raised this many bounds, one that rises `creepingRises` more times is taken to creep. */
  readonly unwatchedRises: number;
  readonly creepingRises: number;
  /** Creeping that cannot be cut short is merged on the trail after this many rises. */
  readonly mergedRises: number;

  /** A bound is shaved after this many learnt steps, each so small that crossing its domain takes `crawlLength`. */
  readonly shavingPatience: number;
  readonly crawlLength: number;
  /** Shaving may take this many conflicts for each of those steps. */
  readonly shavingEffort: number;
  /** A domain of at least this size is only split once this many of its values have failed. */
  readonly wideDomain: number;
  readonly mostFailedValues: number;
}

export const ENGINE_TUNING: EngineTuning = {
  activityDecay: 0.95,
  minimisationDepth: 25,
  deletionInterval: 2000,
  deletionIncrement: 100,
  coreGlue: 2,
  middleGlue: 6,
  sliceWork: 8192,
  propagatorWork: 32,
  unwatchedRises: 128,
  creepingRises: 8,
  mergedRises: 256,
  shavingPatience: 8,
  crawlLength: 256,
  shavingEffort: 32,
  wideDomain: 1024,
  mostFailedValues: 16,
};
