/** The parameters of search. Tests shrink them to force restarts and neighbourhoods on small problems. */
export interface SearchTuning {
  /** Conflicts in the shortest run between restarts of free search. */
  readonly restartUnit: number;
  /** Conflicts allowed in one neighbourhood. */
  readonly neighbourhoodConflicts: number;
  /** Solutions that may be excluded by a clause each, to keep to an annotation that branches on hidden variables. */
  readonly blockingClauses: number;
}

export const SEARCH_TUNING: SearchTuning = {
  restartUnit: 100,
  neighbourhoodConflicts: 50,
  blockingClauses: 10_000,
};
