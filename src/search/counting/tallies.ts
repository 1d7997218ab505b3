import { postZero } from "../../constraints/linear/post.js";
import { SumBuilder } from "../../constraints/linear/sum.js";
import { type Literal, not } from "../../engine/literal.js";
import { type Range, rangeSet } from "../../support/integer-set.js";
import type { Builder } from "../../variables/builder.js";
import type { IntegerVariable } from "../../variables/integer-variable.js";
import type { Count } from "./counts.js";

/** Some letters in some cells of one row: for each position, whether each letter is among them. */
export type Selection = ReadonlyMap<number, readonly boolean[]>;

/** How many cells may hold a letter of the selection. */
interface Limit {
  readonly selection: Selection;
  readonly range: Range;
}

/**
 * What the quotas of a row imply for the number of cells that hold a selected letter. Limits on each shift, say,
 * also limit how many are at work and how many are off.
 */
export function impliedRange(selection: Selection, quotas: readonly Count[]): Range {
  const limits = quotas.flatMap(limitsOf).sort((left, right) => sizeOf(left.selection) - sizeOf(right.selection));
  let [least, most] = [0, selection.size];
  for (const order of [limits, limits.toReversed()]) {
    const [inside, outside] = [selection, complement(selection)].map((target) => sumOfParts(target, order));
    least = Math.max(least, inside[0], selection.size - outside[1]);
    most = Math.min(most, inside[1], selection.size - outside[0]);
  }
  return [least, most];
}

/** A quota that counts cells limits the letters that it counts, and the other letters too. */
function limitsOf({ terms, step, least, most }: Count): Limit[] {
  if (terms.some(({ amounts }) => amounts.some((amount) => amount !== 0 && amount !== step))) return [];
  const selection = new Map(terms.map(({ position, amounts }) => [position, amounts.map((amount) => amount > 0)]));
  const [low, high] = [Math.ceil(least / step), Math.floor(most / step)];
  return [
    { selection, range: [low, high] },
    { selection: complement(selection), range: [terms.length - high, terms.length - low] },
  ];
}

/** Takes disjoint parts out of the target, greedily, and adds up their limits. What is left may count or not. */
function sumOfParts(target: Selection, limits: readonly Limit[]): Range {
  const left = new Map(target);
  let [least, most] = [0, 0];
  for (const { selection, range } of limits) {
    const cells = [...selection];
    if (!cells.every(([position, letters]) => letters.every((is, letter) => !is || left.get(position)?.[letter])))
      continue;
    for (const [position, letters] of cells) {
      left.set(position, left.get(position)?.map((is, letter) => is && !letters[letter]) ?? []);
    }
    [least, most] = [least + range[0], most + range[1]];
  }
  for (const [position, letters] of left) {
    if (letters.includes(true)) most++;
    if (letters.length > 0 && !letters.includes(false) && target.has(position)) least++;
  }
  return [least, most];
}

function complement(selection: Selection): Selection {
  return new Map(Array.from(selection, ([position, letters]) => [position, letters.map((is) => !is)]));
}

function sizeOf(selection: Selection): number {
  return [...selection.values()].flat().filter(Boolean).length;
}

/** Variables that count true literals. Two lanes with the same literals, or opposite ones, share their counts. */
export class Tallies {
  private readonly tallies = new Map<string, IntegerVariable>();

  constructor(private readonly builder: Builder) {}

  /** The count must be known to lie in `range`. */
  of(literals: readonly Literal[], [least, most]: Range = [0, literals.length]): IntegerVariable {
    const { builder, tallies } = this;
    const known = tallies.get(keyOf(literals));
    if (known) return known;
    const tally = builder.newInteger(rangeSet(least, most));
    const opposite = tallies.get(keyOf(literals.map(not)));
    const sum = new SumBuilder(builder).add(-1, tally);
    if (opposite) sum.addConstant(literals.length).add(-1, opposite);
    else for (const literal of literals) sum.addLiteral(1, literal);
    if (opposite || !tally.isConstant) postZero(builder, sum.build());
    tallies.set(keyOf(literals), tally);
    return tally;
  }
}

function keyOf(literals: readonly Literal[]): string {
  return Int32Array.from(literals).sort().join();
}
