import { PRICING_TUNING, type PricingTuning } from "../pricing/tuning.js";

/**
 * The parameters of search, with their defaults. None depends on the scale of the costs. Tests shrink some to force
 * restarts and neighbourhoods on small problems.
 */
export const SEARCH_TUNING = {
  // Switches for the techniques of free search, so that each can be measured by its absence.
  pricing: true,
  impliedCounts: true,
  sweep: true,
  rowByRow: true,
  walk: true,
  neighbourhoods: true,
  repair: true,
  cores: true,

  // The scheduler.
  /** The effort that a slice or a neighbourhood is charged whatever it does. */
  sliceOverhead: 50,
  /** A technique that makes all the gains gets its share this many times more. */
  gainBonus: 1,
  /** Gains fade by half this many times while the total effort doubles. */
  gainFading: 4,
  /** Closing this part of the gap, with as much effort as was spent so far, earns half the bonus. */
  negligibleGain: 0.01,

  // Complete search.
  /** Conflicts in the shortest run between restarts of free search. */
  restartUnit: 100,
  /** Its share right after a better solution, and when there has long been none. */
  proofShare: { least: 0.25, most: 5, exponent: 2 },
  /** The same beside neighbourhoods that accept worse solutions, and so go on gaining after long pauses. */
  gridProofShare: { least: 0.1, most: 4, exponent: 3 },
  /** A solution within this many conflicts of the last was an easy one. */
  easyConflicts: 8,
  /** After this many in a row, with more than this many such steps to the bound, the gallop overrules annotations. */
  patientSteps: 16,
  longDescent: 10_000,
  /** Solutions that may be excluded by a clause each, to keep to an annotation that branches on hidden variables. */
  blockingClauses: 10_000,
  /** Enumeration learns for this many conflicts before it tries without, and for twice as many each time that fails. */
  enumerationSample: 300,
  /** The effort that analysing a conflict and keeping its clause is taken to cost. */
  learningEffort: 250,

  /** A sequence of this length is solved by itself if it shares no variable. A shorter one is posted in no time. */
  leastFreeStandingLength: 1000,

  /** The longest period of cover for which counts are implied. */
  longestPeriod: 64,

  // The sweep scores a letter by the logarithms of the parts of their slack that its quotas have left.
  /** The largest random score. */
  sweepNoise: 0.05,

  // Row by row.
  rowByRowShare: 4,
  /** A row is given up after the effort of assigning every variable this often. */
  rowEffort: 15,
  /** Without an objective the walk is next, which does better where rows are hard. */
  satisfyingRowEffort: 5,
  /** The part of a restart unit that a row gets in its shortest run. */
  rowRestartPart: 0.2,

  // The walk.
  /** On one cyclic row, and on other rosters. */
  walkShare: 1.5,
  ringWalkShare: 16,
  /** The nodes that the shortest walk visits, and the effort of one. */
  walkUnit: 1_000_000,
  walkNodeEffort: 0.12,
  /** A move frees up to this many times the longest span that the rules count. */
  walkWindow: 2,
  /** Taken as that span for an automaton that is no stretch constraint. */
  usualSpan: 7,
  /** The largest random price of a letter, where one step past a quota costs 1 at first. */
  walkNoise: 0.5,
  movesPerReweighing: 10,
  /** How much of its added weight a quota that is met keeps at each reweighing. */
  penaltyDecay: 0.95,
  /**
   * A ring has more plateaus and more windows than a cyclic row. Its shortest walk could visit each node this often.
   */
  ring: { walkNoise: 1.5, movesPerReweighing: 20 },
  ringLaps: 20,
  /** The limits on positions, on the states of the product automaton, and on the two multiplied. */
  mostWalkPositions: 20_000,
  mostWalkStates: 2000,
  mostWalkNodes: 12_000_000,

  // Neighbourhood search.
  /** Conflicts allowed in one neighbourhood. */
  neighbourhoodConflicts: 50,
  firstNeighbourhoodCells: 28,
  /** Windows are halved until they have at most this many positions. */
  shortWindow: 4,
  /** The factor by which a kind's size changes after each neighbourhood. */
  neighbourhoodGrowth: 1.03,
  /** The chance that a kind is picked whatever it has gained. */
  kindExploration: 0.3,
  /** How much of a kind's record each slice keeps, and what a slice without gain adds to it. */
  kindMemory: 0.9,
  kindBaseReward: 0.1,
  /** A region has this many times the rows of its neighbourhoods. */
  regionRows: 3,
  /** It serves until they have cost this many times the effort of pinning it. */
  regionEffort: 4,
  /** The mean loss that a neighbourhood may accept, in the least step seen between two costs. */
  temperature: 2,

  // Free-form neighbourhoods.
  /** The odds that a variable is free, before any experience. */
  firstFreeOdds: 0.25,
  /** The logarithm of the factor by which an option's size changes at first, and in the long run. */
  firstResizing: 0.25,
  leastResizing: 0.02,
  /** How much of an option's record each use keeps, and what a use without gain adds to it. */
  optionMemory: 0.95,
  optionBaseReward: 0.02,
  /** The conflicts allowed grow with the square root of the neighbourhoods without gain, counted in these. */
  neighbourhoodPatience: 30,
  /** Pinning ends after this many batches have failed. */
  pinningFailures: 30,
  /** Of the arrays that the model searches, this many of the first may also be pinned without the others. */
  leadingArrays: 3,
  /** The most axes that are sliced, and the most pieces of a route that are freed together. */
  mostAxes: 3,
  mostRoutePieces: 4,
  /** A step through the constraints takes this many of a term's constraints, and of each of those this many terms. */
  constraintBranches: 4,
  /** The most such steps for each variable that is wanted. */
  constraintSteps: 60,
  /** The effort of ranking one variable. */
  effortPerRanking: 1,

  // Core-guided search.
  /** Its share while the bound stands still, and while that closes the gap quickly. */
  leastCoreShare: 0.05,
  mostCoreShare: 3,
  /** A rise of the bound fades by half this many times while the technique's effort doubles. */
  riseFading: 2,
  /** Conflicts allowed in each search that shrinks a core or raises the least value of its sum. */
  coreConflicts: 10,
  /** Raising a sum ends after this many of those searches have shown nothing. */
  coreMisses: 3,
  mostMinimisedCore: 16,
  /** The effort of looking at one term of the cost. */
  effortPerCostTerm: 10,

  // Pricing.
  /** It works alone during its first dives, if at most this part of the constraints is residue. */
  slightResidue: 0.1,
  /** That lasts at most this much work for each Boolean variable: with a solution, and without one. */
  leadingWork: 100_000,
  firstRosterWork: 10_000,
  /** Its share meanwhile, and then until there is a solution. */
  leadingPricingShare: 60,
  firstRosterShare: 6,
  /** Afterwards it has the least share, and more by a power of its merit: up to this much without and with residue. */
  leastPricingShare: 0.15,
  meritExponent: 4,
  pricingShare: 30,
  residualPricingShare: 1.5,
  satisfyingPricingShare: 2,
  /** Without an objective it waits for this many conflicts, as most such rosters are found sooner without it. */
  pricingDelay: 2000,
  /** The planner's units of work in one unit of effort. */
  workPerEffort: 80,
  /** How many cases keep their planners between turns, and the effort of reading one constraint anew for a case. */
  keptPlanners: 2,
  readingEffort: 30,
  planner: PRICING_TUNING as PricingTuning,

  // Proposals.
  /** Conflicts allowed in each attempt to complete one. */
  proposalConflicts: 200,
  repairShare: 1,
  /** Runs of search round one that failed. */
  repairRuns: 6,

  // Threads share the learnt clauses that span at most this many levels and have at most this many literals.
  sharedGlue: 3,
  sharedLiterals: 12,
};

export type SearchTuning = Readonly<typeof SEARCH_TUNING>;
