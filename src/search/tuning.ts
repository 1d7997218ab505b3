/** The parameters of search. Tests shrink them to force restarts and neighbourhoods on small problems. */
export interface SearchTuning {
  /** Conflicts in the shortest run between restarts of free search. */
  readonly restartUnit: number;
  /** Conflicts allowed in one neighbourhood. */
  readonly neighbourhoodConflicts: number;
  /** Moves in the shortest local search on a circuit. */
  readonly walkUnit: number;
  /** Solutions that may be excluded by a clause each, to keep to an annotation that branches on hidden variables. */
  readonly blockingClauses: number;
  /** Switches for the techniques of free search, so that each can be measured by its absence. */
  readonly impliedCounts: boolean;
  readonly sweep: boolean;
  readonly walk: boolean;
  readonly neighbourhoods: boolean;
}

export const SEARCH_TUNING: SearchTuning = {
  restartUnit: 100,
  neighbourhoodConflicts: 50,
  walkUnit: 4000,
  blockingClauses: 10_000,
  impliedCounts: true,
  sweep: true,
  walk: true,
  neighbourhoods: true,
};
