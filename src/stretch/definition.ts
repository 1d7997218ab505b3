// What the constraint means, after the Global Constraint Catalog's entry `stretch_path` (Beldiceanu, Carlsson and Rampon).
import { contains, type IntegerSet, rangeSet, union } from "../support/integer-set.js";
import { cutPriceOf, FREE, priceOf, type StretchClass, type StretchRules } from "./rules.js";

/** The class of a value that no class lists. */
export const UNLISTED = -1;

/** A maximal run of values from one class, or of one unlisted value. */
export interface Stretch {
  /** Of its first element, from 0; negative if that is in the past. On a circuit the stretch may go on at 0. */
  readonly position: number;
  readonly span: number;
  /** Its first element. */
  readonly value: number;
  /** An index into the rules' classes, or `UNLISTED`. */
  readonly classIndex: number;
}

export type Violation =
  | (Stretch & { readonly kind: "too-short" | "too-long"; readonly limit: number })
  | (Stretch & { readonly kind: "forbidden-successor"; readonly successor: number });

export function classOf(value: number, rules: StretchRules): number {
  return rules.classes.findIndex(({ values }) => contains(values, value));
}

/** The stretch that the past ends with, if there is a past. */
export function pastStretchOf(rules: StretchRules): Stretch | undefined {
  const { past = [], classes } = rules;
  const last = stretchesOf(past, { shape: "path", classes }).at(-1);
  return last && { ...last, position: -last.span };
}

/** What hard rules ask of a sequence because its past ends in a listed class. */
export interface Border {
  readonly limits: StretchClass;
  /** The span that counts if the sequence continues the stretch: one that is too long already just has to end. */
  readonly span: number;
  /** The values that the sequence may start with, as far as the minimum and `next` go. */
  readonly first: IntegerSet;
}

export function borderOf(rules: StretchRules): Border | undefined {
  const inherited = pastStretchOf(rules);
  if (!inherited || inherited.classIndex === UNLISTED) return undefined;
  const limits = rules.classes[inherited.classIndex];
  const { values, minimum, maximum, next = rangeSet(-Infinity, Infinity) } = limits;
  const first = inherited.span < minimum ? values : union(values, next);
  return { limits, span: Math.min(inherited.span, maximum), first };
}

/** In order of position. The last stretch of the past comes first, whether or not the sequence continues it. */
export function stretchesOf(sequence: ArrayLike<number>, rules: StretchRules): Stretch[] {
  const inherited = rules.past && sequence.length > 0 ? pastStretchOf(rules) : undefined;
  const stretches: { -readonly [Field in keyof Stretch]: Stretch[Field] }[] = inherited ? [inherited] : [];
  for (let position = 0; position < sequence.length; position++) {
    const value = sequence[position];
    const stretch = { position, span: 1, value, classIndex: classOf(value, rules) };
    const last = stretches.at(-1);
    if (last && joins(last, stretch)) last.span++;
    else stretches.push(stretch);
  }
  const last = stretches[stretches.length - 1];
  if (rules.shape === "circuit" && stretches.length > 1 && joins(last, stretches[0])) {
    last.span += stretches[0].span;
    stretches.shift();
  }
  return stretches;
}

function joins(left: Stretch, right: Stretch): boolean {
  return left.classIndex === right.classIndex && (left.classIndex !== UNLISTED || left.value === right.value);
}

function isCut({ shape }: StretchRules, index: number, count: number): boolean {
  return (shape === "open" && index === 0) || ((shape === "open" || shape === "after") && index === count - 1);
}

/** In order of position. The constraint holds exactly when there is none. */
export function violationsOf(sequence: ArrayLike<number>, rules: StretchRules): Violation[] {
  const stretches = stretchesOf(sequence, rules);
  const violations: Violation[] = [];
  for (const [index, stretch] of stretches.entries()) {
    if (stretch.classIndex === UNLISTED) continue;
    const { minimum, maximum, next } = rules.classes[stretch.classIndex];
    const isLast = index === stretches.length - 1;
    const isExempt = isCut(rules, index, stretches.length);
    const isOver = stretch.position + stretch.span === 0;
    if (stretch.span < minimum && !isExempt) violations.push({ ...stretch, kind: "too-short", limit: minimum });
    if (stretch.span > maximum && !isOver) violations.push({ ...stretch, kind: "too-long", limit: maximum });

    const isFollowed = rules.shape === "circuit" ? stretches.length > 1 : !isLast;
    const successor = stretches[(index + 1) % stretches.length].value;
    if (next && isFollowed && !contains(next, successor)) {
      violations.push({ ...stretch, kind: "forbidden-successor", successor });
    }
  }
  return violations;
}

export function satisfies(sequence: ArrayLike<number>, rules: StretchRules): boolean {
  return violationsOf(sequence, rules).length === 0;
}

export interface Charge extends Stretch {
  /** Its price, less what the past has paid for it. */
  readonly cost: number;
}

/** The stretches that pay something, in order of position. The cost of the sequence is the sum of theirs. */
export function chargesOf(sequence: ArrayLike<number>, rules: StretchRules): Charge[] {
  return stretchesOf(sequence, rules).flatMap((stretch, index, { length }) => {
    const { position, span, classIndex } = stretch;
    const price = rules.classes[classIndex]?.price ?? FREE;
    const paid = position < 0 ? cutPriceOf(price, -position) : 0;
    const cost = (isCut(rules, index, length) ? cutPriceOf(price, span) : priceOf(price, span)) - paid;
    return cost === 0 ? [] : [{ ...stretch, cost }];
  });
}
