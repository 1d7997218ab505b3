import type { Bounds } from "./bounds.js";
import type { Literal, View } from "./literal.js";
import type { DifferenceRule, Propagator } from "./propagator.js";

export interface Jump {
  /** How far the bound may rise at once; `undefined` if it would rise for ever, which is a conflict. */
  readonly rise: bigint | undefined;
  readonly reason: ReadonlySet<Literal>;
  /** The last view that was reached. If the rise has no end, this one is nearer to the cycle. */
  readonly last: View;
  readonly work: number;
}

/** Where a path of rules ends: at a constant, or at the current bound of a view. */
interface Step {
  readonly distance: bigint;
  readonly view?: View;
  readonly isEnd: boolean;
}

/**
 * Finds where the creeping of a bound would end, without taking the steps.
 *
 * Call a view's _excess_ its value in a solution minus its current lower bound. A rule says that the excess of its
 * view is at least that of some source plus a weight, namely what that alternative would add to the bound now. An
 * edge is followed only if its weight is positive, or zero with a source that rose earlier, so every cycle has a
 * positive weight and no solution can go round it. The excess of `start` is therefore at least the length of the
 * shortest path to an end, which Dijkstra's algorithm finds. If no path ends, there is no solution.
 */
export function findJump(bounds: Bounds, propagators: readonly Propagator[], start: View): Jump {
  const { rises } = bounds;
  const reason = new Set<Literal>();
  const expanded = new Set<View>();
  const frontier: Step[] = [];
  let current = { distance: 0n, view: start };
  let work = 0;

  const weightOf = (bound: bigint): bigint => bound - BigInt(bounds.lower(current.view));
  const rule: DifferenceRule = {
    atLeast(source, offset) {
      const weight = weightOf(BigInt(bounds.lower(source)) + BigInt(offset));
      const leadsOn = weight > 0n || (weight === 0n && rises.timeOf(source) < rises.timeOf(current.view));
      frontier.push({ distance: current.distance + weight, view: source, isEnd: !leadsOn });
    },
    atLeastConstant: (value) => frontier.push({ distance: current.distance + weightOf(BigInt(value)), isEnd: true }),
    because: (literal) => reason.add(literal),
    raisedAt: (view) => rises.timeOf(view),
  };

  for (;;) {
    const known = frontier.length;
    if (rises.streakOf(current.view) > 1)
      propagators[rises.propagatorOf(current.view)].explainDifference(current.view, rule);
    expanded.add(current.view);
    if (frontier.length === known) frontier.push({ ...current, isEnd: true });

    let next: Step | undefined;
    do {
      work += frontier.length;
      next = takeNearest(frontier);
    } while (next && !next.isEnd && expanded.has(next.view!));
    if (next && !next.isEnd) {
      current = { distance: next.distance, view: next.view! };
      continue;
    }
    for (const { view, isEnd } of next ? [next, ...frontier] : []) {
      if (view !== undefined && (isEnd || !expanded.has(view))) reason.add(bounds.lowerLiteral(view));
    }
    return { rise: next?.distance, reason, last: current.view, work: work + reason.size };
  }
}

function takeNearest(steps: Step[]): Step | undefined {
  let nearest = 0;
  for (let index = 1; index < steps.length; index++) {
    if (steps[index].distance < steps[nearest].distance) nearest = index;
  }
  return steps.splice(nearest, 1)[0];
}
