import { type Literal, not } from "../../engine/literal.js";
import type { IntegerSet } from "../../support/integer-set.js";
import type { Random } from "../../support/random.js";
import type { Access, Subject } from "../branching/subject.js";

/** The first variable with the least score is chosen. `degree` is the number of constraints that mention it. */
export type VariableChoice = (subject: Subject, degree: number) => number;

export interface ValueChoice {
  readonly access: Access;
  readonly decide: (subject: Subject, random: Random) => Literal;
}

const weightedDegree: VariableChoice = (subject, degree) => subject.size() / (Math.max(1, degree) + subject.activity());

/** `input_order` needs no score. */
export const VARIABLE_CHOICES: ReadonlyMap<string, VariableChoice | undefined> = new Map<
  string,
  VariableChoice | undefined
>([
  ["input_order", undefined],
  ["first_fail", (subject) => subject.size()],
  ["anti_first_fail", (subject) => -subject.size()],
  ["smallest", (subject) => subject.lower()],
  ["largest", (subject) => -subject.upper()],
  ["occurrence", (_, degree) => -degree],
  ["most_constrained", (subject, degree) => subject.size() + 1 / (2 + degree)],
  ["max_regret", (subject) => subject.lower() - valueAt(subject.current(), 1)],
  ["dom_w_deg", weightedDegree],
  ["impact", weightedDegree],
]);

/** The member of the given rank, or the last. */
function valueAt(set: IntegerSet, rank: number): number {
  let remaining = rank;
  for (const [low, high] of set) {
    if (remaining <= high - low) return low + remaining;
    remaining -= high - low + 1;
  }
  return set[set.length - 1][1];
}

/** The mean of the bounds, rounded down and below the upper one even where halves are not exact. */
export function midpoint(subject: Subject): number {
  const [lower, upper] = [subject.lower(), subject.upper()];
  return Math.max(lower, Math.min(upper - 1, Math.floor(lower / 2 + upper / 2)));
}

/** Of two values equally close to the mean of the bounds, the smaller. */
function middle(subject: Subject): number {
  const mean = subject.lower() / 2 + subject.upper() / 2;
  const nearest = subject.current().map(([low, high]) => Math.max(low, Math.min(high, Math.floor(mean))));
  return nearest.reduce((best, value) => (Math.abs(value - mean) < Math.abs(best - mean) ? value : best));
}

function inAndOut(
  name: string,
  access: Access,
  pick: (subject: Subject, random: Random) => number,
): [string, ValueChoice][] {
  return [
    [`indomain_${name}`, { access, decide: (subject, random) => subject.take(pick(subject, random)) }],
    [`outdomain_${name}`, { access, decide: (subject, random) => not(subject.take(pick(subject, random))) }],
  ];
}

function splitting(decide: ValueChoice["decide"]): ValueChoice {
  return { access: "splits", decide };
}

export const SMALLEST_VALUE: ValueChoice = { access: "bounds", decide: (subject) => subject.take(subject.lower()) };

export const VALUE_CHOICES: ReadonlyMap<string, ValueChoice> = new Map([
  ["indomain", SMALLEST_VALUE],
  ...inAndOut("min", "bounds", (subject) => subject.lower()),
  ...inAndOut("max", "bounds", (subject) => subject.upper()),
  ...inAndOut("middle", "values", middle),
  ...inAndOut("median", "values", (subject) => valueAt(subject.current(), Math.floor((subject.size() - 1) / 2))),
  ...inAndOut("random", "values", (subject, random) => valueAt(subject.current(), random.below(subject.size()))),
  ["indomain_split", splitting((subject) => subject.split(midpoint(subject)))],
  ["indomain_reverse_split", splitting((subject) => not(subject.split(midpoint(subject))))],
  [
    "indomain_split_random",
    splitting((subject, random) => {
      const lowerHalf = subject.split(midpoint(subject));
      return random.below(2) === 0 ? lowerHalf : not(lowerHalf);
    }),
  ],
  [
    "indomain_interval",
    splitting((subject) => {
      const ranges = subject.current();
      return subject.split(ranges.length > 1 ? ranges[0][1] : midpoint(subject));
    }),
  ],
]);
