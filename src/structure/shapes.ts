// The axes of a flat array, from the sets of its entries that constraints read. Newer versions of MiniZinc flatten
// every array in FlatZinc, and some modellers do. The best shape is the one that describes those sets most briefly:
// in it a day's cover is a line, and no window runs over the end of a row.

/** The indices of the entries that one constraint reads, ascending. */
export type Scope = readonly number[];

/** A scope of up to this many entries is described by its pattern, and a larger one by the box round it. */
const LARGEST_PATTERN = 4;
/** What it costs, in nats, to describe a kind of scope once, and to have more than one axis. */
const KIND_COST = 2;
const AXIS_COST = 3;
/** How many of the best shapes with two axes are tried with a third. */
const REFINED_SHAPES = 3;

export function coordinateOf(extents: readonly number[], index: number, axis: number): number {
  for (let later = extents.length - 1; later > axis; later--) index = Math.floor(index / extents[later]);
  return index % extents[axis];
}

/** The best shapes with at most three, two and one axes, the best first. A shape is the length of each axis. */
export function likelyShapesOf(length: number, scopes: readonly Scope[], mostAxes: number): number[][] {
  const ranked = (shapes: number[][]): { shape: number[]; cost: number }[] =>
    shapes.map((shape) => ({ shape, cost: costOf(shape, scopes) })).sort((left, right) => left.cost - right.cost);
  const planes = ranked(splitsOf([length])).slice(0, REFINED_SHAPES);
  const solids = mostAxes > 2 ? ranked(planes.flatMap(({ shape }) => splitsOf(shape))) : [];
  const best = [...solids.slice(0, 1), ...planes.slice(0, 1), ...ranked([[length]])];
  return best
    .filter((own, index) => best.slice(index + 1).every(({ cost }) => own.cost < cost))
    .map(({ shape }) => shape);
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

/** The length of a code that gives each scope's kind, then the place of its box, then its entries within the box. */
function costOf(shape: readonly number[], scopes: readonly Scope[]): number {
  const kinds = new Map<number, number>();
  let cost = shape.length > 1 ? AXIS_COST : 0;
  for (const scope of scopes) {
    const isPattern = scope.length <= LARGEST_PATTERN;
    let kind = scope.length;
    let volume = 1;
    for (let axis = shape.length - 1, stride = 1; axis >= 0; stride *= shape[axis--]) {
      let least = shape[axis];
      let most = 0;
      for (let item = 0; item < scope.length; item++) {
        const coordinate = ((scope[item] / stride) | 0) % shape[axis];
        least = Math.min(least, coordinate);
        most = Math.max(most, coordinate);
      }
      for (let item = 0; isPattern && item < scope.length; item++) {
        kind = mixed(kind, (((scope[item] / stride) | 0) % shape[axis]) - least);
      }
      kind = mixed(kind, most - least);
      volume *= most - least + 1;
      cost += Math.log(shape[axis] - (most - least));
    }
    if (!isPattern && volume > scope.length) cost += volume * entropyOf(scope.length / volume);
    kinds.set(kind, (kinds.get(kind) ?? 0) + 1);
  }
  for (const count of kinds.values()) cost += KIND_COST + count * Math.log(scopes.length / count);
  return cost;
}

function mixed(hash: number, item: number): number {
  return (Math.imul(hash, 1_000_003) + item) & 0x3fffffff;
}

function entropyOf(chance: number): number {
  return -chance * Math.log(chance) - (1 - chance) * Math.log(1 - chance);
}
