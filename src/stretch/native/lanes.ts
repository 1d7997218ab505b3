// The lanes of a sequence: its values fall into classes, and each class has one lane.
import { FALSE, type Literal, not, variableOf } from "../../engine/literal.js";
import { filled, type Packed } from "../../support/arrays.js";
import { InputError } from "../../support/input-error.js";
import { difference, type IntegerSet, intersection, setOfRanges, sizeOf } from "../../support/integer-set.js";
import type { Builder } from "../../variables/builder.js";
import type { IntegerVariable } from "../../variables/integer-variable.js";
import type { StretchClass } from "../rules.js";
import { complementOf, newBoundaries } from "./boundaries.js";
import { Lane } from "./lane.js";

/** Each costs about 300 bytes. */
export const MOST_CELLS = 20_000_000;

/** The lanes of a model. Get it with `builder.shared(Lanes)`, so that constraints on one sequence share literals. */
export class Lanes {
  private readonly byHash = new Map<number, Lane[]>();

  constructor(private readonly builder: Builder) {}

  /**
   * The lane whose member literals these are. Until it is tightened it only defines its starts and ends. Giving the
   * `minimum` that it is about to get saves literals.
   */
  of(members: Packed<Literal>, cyclic: boolean, minimum: number = 1): Lane {
    const { context } = this.builder;
    // Signs are left out, so that complementary lanes meet.
    let hash = members.length;
    for (const member of members) hash = (Math.imul(hash, 31) + variableOf(member)) | 0;
    const bucket = this.byHash.get(hash) ?? [];
    const find = (wanted: (member: Literal) => Literal): Lane | undefined =>
      bucket.find(
        ({ boundaries }) =>
          boundaries.cyclic === cyclic &&
          boundaries.members.length === members.length &&
          boundaries.members.every((member, position) => member === wanted(members[position])),
      );

    const same = find((member) => member);
    if (same) return same;
    const opposite = find(not);
    const lane = opposite
      ? new Lane(context, complementOf(opposite.boundaries), false)
      : new Lane(context, newBoundaries(context, members, cyclic, minimum), true);
    this.byHash.set(hash, [...bucket, lane]);
    return lane;
  }
}

export function universeOf(sequence: readonly IntegerVariable[]): IntegerSet {
  return setOfRanges(
    sequence.flatMap(({ domain }, position) => (domain === sequence[position - 1]?.domain ? [] : domain)),
  );
}

/**
 * The listed classes that meet `universe`, and then its other values as classes without limits: one for each set of
 * classes that they may follow.
 */
export function completeClasses(listed: readonly StretchClass[], universe: IntegerSet): StretchClass[] {
  const present = listed.filter(({ values }) => intersection(values, universe).length > 0);
  let unlisted = [difference(universe, setOfRanges(present.flatMap(({ values }) => values)))];
  for (const { next } of present) {
    if (next) unlisted = unlisted.flatMap((values) => [intersection(values, next), difference(values, next)]);
    unlisted = unlisted.filter((values) => values.length > 0);
  }
  const free = unlisted.filter((values) => values.length > 0);
  return [...present, ...free.map((values) => ({ values, minimum: 1, maximum: Infinity }))];
}

/** With at least one of the follower's values. */
export function mayFollow(leader: StretchClass, follower: StretchClass): boolean {
  return leader !== follower && (!leader.next || intersection(leader.next, follower.values).length > 0);
}

/** Whether some but not all of another class's values may follow the leader. */
export function divides({ values: own, next }: StretchClass, values: IntegerSet): boolean {
  const others = difference(values, own);
  return next !== undefined && intersection(others, next).length > 0 && difference(others, next).length > 0;
}

/** For each class, its member literals. Every value of the sequence must be in one of the classes. */
export function membersByClass(
  builder: Builder,
  sequence: readonly IntegerVariable[],
  classes: readonly StretchClass[],
): Packed<Literal>[] {
  makeRoom(builder, sequence.length, classes.length);
  if (classes.length === 2) {
    const members = membersOfClass(sequence, classes[0].values);
    return [members, members.map(not)];
  }
  const members = classes.map(({ values }) => membersOfClass(sequence, values));
  // The value literals of a small variable say this already.
  sequence.forEach((variable, position) => {
    if (!variable.isSmall) builder.clause(members.map((literals) => literals[position]));
  });
  return members;
}

function membersOfClass(sequence: readonly IntegerVariable[], values: IntegerSet): Packed<Literal> {
  const single = sizeOf(values) === 1;
  const members = filled(sequence.length, FALSE);
  for (let position = 0; position < members.length; position++) {
    members[position] = single ? sequence[position].equals(values[0][0]) : sequence[position].among(values);
  }
  return members;
}

/** Growing by doubling would cost a long sequence more than all its filtering, and room that stays unused is free. */
function makeRoom({ context }: Builder, length: number, classCount: number): void {
  if (length * classCount > MOST_CELLS) {
    throw new InputError(
      `${length} positions times ${classCount} classes of values is over the limit of ${MOST_CELLS}`,
    );
  }
  const size = length * (classCount + 1);
  context.makeRoom({ variables: 3 * size, subscriptions: 6 * size, watches: 2 * size, words: 3 * size });
}
