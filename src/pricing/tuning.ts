/**
 * The parameters of pricing. Work is counted in units of about one vector operation, and none of these is a cost, so
 * scaling a model's costs changes nothing. Tests shrink them to force the rare paths on small rosters.
 */
export const PRICING_TUNING = {
  /** The most arcs, before states are merged. */
  mostArcs: { position: 25_000, row: 3_000_000, all: 24_000_000 },
  /** Counters are kept exact while the estimated work of a pass stays within this. It limits memory too. */
  exactWork: { position: 25_000, row: 20_000_000, all: 500_000_000 },
  /** A relaxed counter is made exact, if there is room, once the cheapest row has broken it this often. */
  breaches: 3,
  /** The labels that a beam keeps at each position: for a column, and for a bound. */
  beamWidth: 12,
  boundBeamWidth: 100,
  /** The tries to find a row's first path. The beam's width doubles after every four. */
  attempts: 32,
  /** How often the multipliers of a row are adjusted for one bound. */
  boundAdjustments: 6,
  /** A multiplier's step may be this many times the last one in the same direction. */
  stepGrowth: 1.5,
  /** Whether to use WebAssembly's vector instructions where they exist. */
  vectorKernel: true,

  /** The augmented Lagrangian's penalty, as a share of the typical cost of missing a link's target by one. */
  penalty: 0.1,
  /** The price of breaking a hard link, as a multiple of that cost. */
  steepness: 30,
  /** After each pricing of all rows: how often the prices' centre moves, and the sweeps of steps before each move. */
  updates: 2,
  sweeps: 3,
  /** The most pairs of a row's columns that exchange weight in one step. */
  pairs: 4,
  /** Steps go this much further than the quadratic model says. */
  overRelaxation: 1.5,
  /** A column goes after this many rounds without weight. */
  idleRounds: 4,

  /** A row whose pricing gives no column sits out one more round each time, up to this many. */
  longestRest: 2,

  /** The rounds of the relaxation between two bounds. */
  roundsPerBound: 10,
  /** When two bounds add less than this share of the typical cost, or after the most bounds, the penalty cools. */
  leastRise: 0.02,
  mostBounds: 25,
  cooling: 0.5,
  coolings: 2,
  /** The first rounds, each stage with a dive after it, and the rounds of each later turn. */
  openingStages: [
    { rounds: 40, diveShare: 0.12 },
    { rounds: 30, diveShare: 0.1 },
  ],
  stageRounds: 20,

  /** The penalty in dives from the root, and the share of the fractional cells that each of their steps fixes. */
  divePenalty: 0.3,
  rootDiveShare: 0.1,
  /** Choices within a kind are like a flow, which has whole solutions, so they are fixed this much faster. */
  letterHaste: 4,
  /** A dive gives up after this many steps with too high an estimate. Its weights get up to this much noise. */
  divePatience: 3,
  diveNoise: 0.02,
  /** A row's trellis is rebuilt once this share of its free positions has been fixed since the last time. */
  staleShare: 0.5,

  /** The cells of the first parts, and what that is multiplied by after a part without gain, and after a loss. */
  partCells: 400,
  partGrowth: 1.04,
  partShrinking: 0.9,
  /** The parts' windows are the longest, half of that, and so on. */
  longestWindow: 56,
  shortestWindow: 5,
  /** A part's penalty lies within a factor of the spread from this. */
  partPenalty: 0.3,
  partPenaltySpread: 1.5,
  partRounds: 8,
  partDiveShare: 0.15,

  /** The penalty in the tree, the most rounds for one node, and the rounds between two looks at its bound. */
  nodePenalty: 0.05,
  nodeRounds: 30,
  nodeRoundsPerBound: 3,
  /** A node is branched on once this many times its last change would not take its estimate to the cutoff. */
  nodeOptimism: 3,
  /** The tree rests while this many nodes are open. */
  mostOpenNodes: 20_000,

  /** Against the work on parts: that on further dives, and that on the bound, which grows while nothing improves. */
  diveShare: 0.15,
  diveHandicap: 0.1,
  leastBoundShare: 0.2,
  mostBoundShare: 3,
  /** The work of a slice, and the least that a turn is charged. */
  sliceWork: 2_000_000,
  turnWork: 5000,
  /** Between two proposals lies this many times the work of one. */
  proposalPace: 8,
};

export type PricingTuning = Readonly<typeof PRICING_TUNING>;

/** A limit for one position of a row, for a whole row, and for all rows together. */
export type Budget = PricingTuning["mostArcs"];

/** What a budget leaves for each position of rows with these lengths. */
export function perPosition({ position, row, all }: Budget, lengths: readonly number[]): number {
  const longest = lengths.reduce((most, length) => Math.max(most, length));
  return Math.min(position, row / longest, all / lengths.reduce((total, length) => total + length));
}
