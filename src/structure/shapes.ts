// The axes of a flat array, from the sets of its entries that constraints read. Newer versions of MiniZinc flatten
// every array in FlatZinc, and some modellers do. The best shape is the one that describes those sets most briefly:
// in it a day's cover is a line, and no window runs over the end of a row.

/** The indices of the entries that one constraint reads, ascending. */
export type Footprint = readonly number[];

/** A footprint of up to this many entries is described by its pattern, and a larger one by the box round it. */
const LARGEST_PATTERN = 4;
/** What it costs, in nats, to describe a kind of footprint once, and to have 1, 2, 3 or 4 axes. */
const KIND_COST = 2;
const AXES_COSTS = [0, 3, 3, 9];
/** How many of the best shapes are tried with one more axis. */
const REFINED_SHAPES = 3;

export function coordinateOf(extents: readonly number[], index: number, axis: number): number {
  for (let later = extents.length - 1; later > axis; later--) index = Math.floor(index / extents[later]);
  return index % extents[axis];
}

/** The best shape for each number of axes, if it beats those with fewer. The best comes first. */
export function likelyShapesOf(length: number, footprints: readonly Footprint[], mostAxes: number): number[][] {
  const best: number[][] = [];
  let leastCost = Infinity;
  for (let shapes = [[length]]; shapes.length > 0 && shapes[0].length <= mostAxes;) {
    const distinct = [...new Map(shapes.map((shape) => [shape.join(), shape])).values()];
    const ranked = distinct
      .map((shape) => ({ shape, cost: costOf(shape, footprints) }))
      .sort((left, right) => left.cost - right.cost);
    if (ranked[0].cost < leastCost) best.unshift(ranked[0].shape);
    leastCost = Math.min(leastCost, ranked[0].cost);
    shapes = ranked.slice(0, REFINED_SHAPES).flatMap(({ shape }) => splitsOf(shape));
  }
  return best;
}

/** Every way to cut one axis in two. */
function splitsOf(shape: readonly number[]): number[][] {
  return shape.flatMap((extent, axis) => {
    const splits: number[][] = [];
    for (let outer = 2; 2 * outer <= extent; outer++) {
      if (extent % outer === 0) splits.push(shape.toSpliced(axis, 1, outer, extent / outer));
    }
    return splits;
  });
}

/**
 * The length of a code that gives each footprint's kind, then the place of its box, then its entries within the box.
 */
function costOf(shape: readonly number[], footprints: readonly Footprint[]): number {
  const kinds = new Map<number, number>();
  let cost = AXES_COSTS[shape.length - 1];
  for (const footprint of footprints) {
    const isPattern = footprint.length <= LARGEST_PATTERN;
    let kind = footprint.length;
    let volume = 1;
    for (let axis = shape.length - 1, stride = 1; axis >= 0; stride *= shape[axis--]) {
      let least = shape[axis];
      let most = 0;
      for (let item = 0; item < footprint.length; item++) {
        const coordinate = ((footprint[item] / stride) | 0) % shape[axis];
        least = Math.min(least, coordinate);
        most = Math.max(most, coordinate);
      }
      for (let item = 0; isPattern && item < footprint.length; item++) {
        kind = mixed(kind, (((footprint[item] / stride) | 0) % shape[axis]) - least);
      }
      kind = mixed(kind, most - least);
      volume *= most - least + 1;
      cost += Math.log(shape[axis] - (most - least));
    }
    if (!isPattern && volume > footprint.length) cost += volume * entropyOf(footprint.length / volume);
    kinds.set(kind, (kinds.get(kind) ?? 0) + 1);
  }
  for (const count of kinds.values()) cost += KIND_COST + count * Math.log(footprints.length / count);
  return cost;
}

function mixed(hash: number, item: number): number {
  return (Math.imul(hash, 1_000_003) + item) & 0x3fffffff;
}

function entropyOf(chance: number): number {
  return -chance * Math.log(chance) - (1 - chance) * Math.log(1 - chance);
}
