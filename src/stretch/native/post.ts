import type { Engine } from "../../engine/engine.js";
import { not } from "../../engine/literal.js";
import { InputError } from "../../support/input-error.js";
import { difference, type IntegerSet, setOfRanges, sizeOf, union } from "../../support/integer-set.js";
import type { Builder } from "../../variables/builder.js";
import type { IntegerVariable } from "../../variables/integer-variable.js";
import type { StretchClass, StretchRules } from "../rules.js";
import { completeClasses, mayFollow } from "./classes.js";
import type { Lane } from "./lane.js";
import { Lanes } from "./lanes.js";
import { Succession } from "./succession.js";

/** Each costs about 300 bytes. */
const MOST_CELLS = 20_000_000;

export interface PostedStretch {
  readonly variables: readonly IntegerVariable[];
  readonly classes: readonly StretchClass[];
  /** One lane for each class; every position is a member of exactly one. */
  readonly lanes: readonly Lane[];
  /** For each class, those that may follow it. */
  readonly followers: readonly Int32Array[];
}

/** The native stretch constraints of a model, from which implied constraints and search take their structure. */
export class PostedStretches {
  readonly all: PostedStretch[] = [];
}

/** Posts the rules on a non-empty sequence. Memory is positions × classes, whatever the limits. */
export function postNativeStretch(builder: Builder, sequence: readonly IntegerVariable[], rules: StretchRules): void {
  const { length } = sequence;
  const cyclic = rules.shape === "circuit";
  const universe = universeOf(sequence);
  const classes = completeClasses(rules, universe, length);
  if (length * classes.length > MOST_CELLS) {
    throw new InputError(
      `${length} positions times ${classes.length} classes of values is over the limit of ${MOST_CELLS}`,
    );
  }
  const allowed = setOfRanges(classes.flatMap(({ values }) => values));
  if (difference(universe, allowed).length > 0) for (const variable of sequence) variable.restrict(allowed);
  if (builder.engine.refuted) return;

  makeRoom(builder.engine, length * (classes.length + 1));
  const lanes = membersByClass(builder, sequence, classes).map((members, index) => {
    const minimum = Math.max(1, Math.min(classes[index].minimum, length));
    const lane = builder.shared(Lanes).of(members, cyclic, minimum);
    lane.tighten({ minimum, edgeMinimum: rules.shape === "open" ? 1 : minimum, maximum: classes[index].maximum });
    return lane;
  });
  const followers = relate(classes, mayFollow);
  postSuccessions(
    builder,
    lanes,
    followers,
    relate(classes, (follower, leader) => mayFollow(leader, follower)),
  );
  builder.shared(PostedStretches).all.push({ variables: sequence, classes, lanes, followers });
}

/** Growing by doubling would cost a long sequence more than all its filtering, and room that stays unused is free. */
function makeRoom(engine: Engine, cells: number): void {
  engine.reserve(engine.variableCount + 3 * cells);
  engine.subscriptions.expect(6 * cells);
  engine.clauses.watches.expect(2 * cells);
  engine.words.expect(3 * cells);
}

function universeOf(sequence: readonly IntegerVariable[]): IntegerSet {
  let universe: IntegerSet = [];
  for (const { domain, minimum, maximum } of sequence) {
    const known = universe.length === 1 && minimum >= universe[0][0] && maximum <= universe[0][1];
    if (!known) universe = union(universe, domain);
  }
  return universe;
}

function membersOfClass(sequence: readonly IntegerVariable[], values: IntegerSet): Int32Array {
  const single = sizeOf(values) === 1;
  const members = new Int32Array(sequence.length);
  for (let position = 0; position < members.length; position++) {
    members[position] = single ? sequence[position].equals(values[0][0]) : sequence[position].among(values);
  }
  return members;
}

function membersByClass(builder: Builder, sequence: readonly IntegerVariable[], classes: StretchClass[]): Int32Array[] {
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

/** For each class, the indices of those that it is related to. */
function relate(classes: StretchClass[], related: (own: StretchClass, other: StretchClass) => boolean): Int32Array[] {
  return classes.map((own) => new Int32Array(classes.flatMap((other, index) => (related(own, other) ? [index] : []))));
}

function postSuccessions(builder: Builder, lanes: Lane[], followers: Int32Array[], leaders: Int32Array[]): void {
  // Of two classes, the ends of one are the starts of the other.
  if (lanes.length <= 2 && followers.every(({ length }) => length === lanes.length - 1)) return;

  const { cyclic } = lanes[0].boundaries;
  const starts = lanes.map(({ boundaries }) => boundaries.starts);
  const ends = lanes.map(({ boundaries }) => boundaries.ends);
  const forward = new Succession(builder.engine, ends, starts, followers, leaders, 1, cyclic);
  const backward = new Succession(builder.engine, starts, ends, leaders, followers, -1, cyclic);
  lanes.forEach((lane, index) => lane.seats.push({ index, forward, backward }));
}
