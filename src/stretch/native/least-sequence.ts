// One solution of a path that nothing else constrains, by dynamic programming and without a literal.
import type { Term, TermStore } from "../../model/term-store.js";
import { type IntegerSet, intersection, setOfRanges } from "../../support/integer-set.js";
import type { StretchClass, StretchRules } from "../rules.js";
import { completeClasses, divides, mayFollow, MOST_CELLS } from "./lanes.js";

/**
 * The lexicographically least values of a sequence of distinct variables and constants that keep hard rules. It takes
 * time in proportion to positions × classes, whatever the limits. Only paths without a past are within its reach, and
 * only if `next` speaks of whole classes.
 */
export function leastSequence(
  terms: TermStore,
  sequence: Int32Array,
  { shape, classes: listed }: StretchRules,
): Float64Array | "unsatisfiable" | "out of reach" {
  if (shape !== "path" && shape !== "open") return "out of reach";
  const { domains, domainAt } = distinctDomains(terms, sequence);
  const universe = setOfRanges(domains.flat());
  if (!universe.flat().every(Number.isFinite)) return "out of reach";
  const classes = completeClasses(listed, universe);
  const isDivided = classes.some((leader) =>
    classes.some(({ values }) => divides(leader, intersection(values, universe))),
  );
  if (isDivided || sequence.length * classes.length > MOST_CELLS) return "out of reach";
  const present = classes.map((each) => ({ ...each, values: intersection(each.values, universe) }));
  return new Completions(present, domains, domainAt, shape === "open").least() ?? "unsatisfiable";
}

function distinctDomains(terms: TermStore, sequence: Int32Array): { domains: IntegerSet[]; domainAt: Int32Array } {
  const domains: IntegerSet[] = [];
  const indices = new Map<string, number>();
  const domainAt = new Int32Array(sequence.length);
  let [range, rangeIndex]: [Term, number] = [-1, 0];
  sequence.forEach((term, position) => {
    const isRange = !terms.hasGaps(term);
    if (isRange && range >= 0 && terms.lower(term) === terms.lower(range) && terms.upper(term) === terms.upper(range))
      return void (domainAt[position] = rangeIndex);
    const domain = terms.domain(term);
    const key = domain.join(";");
    if (!indices.has(key)) indices.set(key, domains.push(domain) - 1);
    domainAt[position] = indices.get(key)!;
    if (isRange) [range, rangeIndex] = [term, domainAt[position]];
  });
  return { domains, domainAt };
}

/** Tables by position and class of where a stretch can end so that the rest of the sequence can be completed. */
class Completions {
  private readonly length: number;
  private readonly count: number;
  private readonly followers: Int32Array[];
  /** By domain and class: the least value, or `Infinity`. */
  private readonly leastValues: Float64Array;
  /** The first such end from this position on, and the first position that cannot be a member; else `length`. */
  private readonly nearestEnds: Int32Array;
  private readonly holes: Int32Array;
  private readonly minimums: Int32Array;
  private readonly maximums: Int32Array;

  constructor(
    classes: readonly StretchClass[],
    domains: readonly IntegerSet[],
    private readonly domainAt: Int32Array,
    private readonly isOpen: boolean,
  ) {
    const length = (this.length = domainAt.length);
    this.count = classes.length;
    this.minimums = Int32Array.from(classes, ({ minimum }) => Math.max(1, Math.min(minimum, length + 1)));
    this.maximums = Int32Array.from(classes, ({ maximum }) => Math.min(maximum, length));
    this.followers = classes.map((leader) =>
      Int32Array.from(classes.keys()).filter((index) => mayFollow(leader, classes[index])),
    );
    this.leastValues = Float64Array.from(
      domains.flatMap((domain) => classes.map(({ values }) => intersection(domain, values)[0]?.[0] ?? Infinity)),
    );
    this.nearestEnds = new Int32Array((length + 1) * this.count).fill(length, length * this.count);
    this.holes = new Int32Array((length + 1) * this.count).fill(length, length * this.count);
    const canStart = new Uint8Array(this.count);
    for (let position = length - 1; position >= 0; position--) this.tabulate(position, canStart);
  }

  least(): Float64Array | undefined {
    const values = new Float64Array(this.length);
    const anyClass = Int32Array.from(this.followers.keys());
    let [current, start] = [-1, 0];
    for (let position = 0; position < this.length; position++) {
      let value = current >= 0 && this.canFinish(current, start, position) ? this.valueOf(current, position) : Infinity;
      if (current < 0 || position > this.earliestEnd(current, start)) {
        const followers = current < 0 ? anyClass : this.followers[current];
        for (let index = 0; index < followers.length; index++) {
          const follower = followers[index];
          if (this.valueOf(follower, position) >= value || !this.canFinish(follower, position, position)) continue;
          value = this.valueOf(follower, position);
          current = follower;
          start = position;
        }
      }
      if (value === Infinity) return undefined;
      values[position] = value;
    }
    return values;
  }

  /** `canStart` speaks of the next position before, and of this one after. */
  private tabulate(position: number, canStart: Uint8Array): void {
    const { length, count, nearestEnds, holes } = this;
    for (let own = 0; own < count; own++) {
      const followers = this.followers[own];
      let index = 0;
      while (index < followers.length && canStart[followers[index]] === 0) index++;
      const canEnd = position === length - 1 || index < followers.length;
      const cell = position * count + own;
      nearestEnds[cell] = canEnd ? position : nearestEnds[cell + count];
      holes[cell] = this.valueOf(own, position) === Infinity ? position : holes[cell + count];
    }
    for (let own = 0; own < count; own++) canStart[own] = this.canFinish(own, position, position) ? 1 : 0;
  }

  /** Whether a stretch that starts at `start` can cover `position` and then end well. */
  private canFinish(own: number, start: number, position: number): boolean {
    const { length, count } = this;
    const from = Math.min(length, Math.max(position, this.earliestEnd(own, start)));
    const end = this.nearestEnds[from * count + own];
    return end < this.holes[position * count + own] && end < start + this.maximums[own];
  }

  private earliestEnd(own: number, start: number): number {
    const end = start + this.minimums[own] - 1;
    return !this.isOpen ? end : start === 0 ? 0 : Math.min(end, this.length - 1);
  }

  private valueOf(own: number, position: number): number {
    return this.leastValues[this.domainAt[position] * this.count + own];
  }
}
