// What the constraint means, after the Global Constraint Catalog's entry `stretch_path` (Beldiceanu, Carlsson and Rampon).
import { contains } from "../support/integer-set.js";
import type { StretchRules } from "./rules.js";

/** The class of a value that no class lists. */
export const UNLISTED = -1;

/** A maximal run of values from one class, or of one unlisted value. */
export interface Stretch {
  /** Of its first element, from 0. On a circuit the stretch may run past the end and go on at 0. */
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

/** In order of position. */
export function stretchesOf(sequence: ArrayLike<number>, rules: StretchRules): Stretch[] {
  const stretches: { -readonly [Field in keyof Stretch]: Stretch[Field] }[] = [];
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

/** In order of position. The constraint holds exactly when there is none. */
export function violationsOf(sequence: ArrayLike<number>, rules: StretchRules): Violation[] {
  const stretches = stretchesOf(sequence, rules);
  const violations: Violation[] = [];
  for (const [index, stretch] of stretches.entries()) {
    if (stretch.classIndex === UNLISTED) continue;
    const { minimum, maximum, next } = rules.classes[stretch.classIndex];
    const isLast = index === stretches.length - 1;
    const isExempt = rules.shape === "open" && (index === 0 || isLast);
    if (stretch.span < minimum && !isExempt) violations.push({ ...stretch, kind: "too-short", limit: minimum });
    if (stretch.span > maximum) violations.push({ ...stretch, kind: "too-long", limit: maximum });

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
