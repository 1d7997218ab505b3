// Hard rules on lanes, outright or under a condition.
import { type Literal, not, TRUE } from "../../engine/literal.js";
import { difference, intersection, setOfRanges, union } from "../../support/integer-set.js";
import type { Builder } from "../../variables/builder.js";
import type { IntegerVariable } from "../../variables/integer-variable.js";
import { borderOf } from "../definition.js";
import type { Shape, StretchClass, StretchRules } from "../rules.js";
import { conditionalOn, continuing } from "./boundaries.js";
import { Lane } from "./lane.js";
import { completeClasses, divides, Lanes, mayFollow, membersByClass, universeOf } from "./lanes.js";
import type { SpanLimits } from "./span-filter.js";
import { Succession } from "./succession.js";

export interface PostedStretch {
  readonly variables: readonly IntegerVariable[];
  readonly classes: readonly StretchClass[];
  /** One lane for each class; every position is a member of exactly one. */
  readonly lanes: readonly Lane[];
  /** For each class, those that may follow it. */
  readonly followers: readonly Int32Array[];
}

/** The unconditional hard calls of a model, from which implied constraints and search take their structure. */
export class PostedStretches {
  readonly all: PostedStretch[] = [];
}

/**
 * Posts that a non-empty sequence keeps the rules if `condition` holds. Memory is positions × classes, whatever the
 * limits. Under a condition, the same rules filter lanes of "member, and the condition holds".
 */
export function postNativeStretch(
  builder: Builder,
  sequence: readonly IntegerVariable[],
  rules: StretchRules,
  condition: Literal,
): void {
  const { context } = builder;
  const { length } = sequence;
  const isOutright = condition === TRUE;
  const border = borderOf(rules);
  if (border) builder.clause([not(condition), sequence[0].among(border.first)]);

  const universe = universeOf(sequence);
  let classes = completeClasses(rules.classes, universe);
  if (isOutright) {
    classes = classes.filter(({ maximum }) => maximum > 0);
    const allowed = setOfRanges(classes.flatMap(({ values }) => values));
    if (difference(universe, allowed).length > 0) for (const variable of sequence) variable.restrict(allowed);
  }
  if (context.refuted) return;

  const lanes = membersByClass(builder, sequence, classes).map((members, index) => {
    const { minimum, maximum } = classes[index];
    const least = isOutright ? Math.max(1, Math.min(minimum, length)) : 1;
    const shared = builder.shared(Lanes).of(members, rules.shape === "circuit", least);
    const lane = isOutright ? shared : new Lane(context, conditionalOn(builder, shared.boundaries, condition), true);
    const inherited = border?.limits === classes[index] ? border.span : 0;
    if (maximum === 0) {
      for (const member of lane.boundaries.members) builder.clause([not(member)]);
    } else if (inherited === 0) {
      lane.tighten(spanLimitsOf(classes[index], rules.shape, length));
    } else {
      const longer = new Lane(context, continuing(builder, lane.boundaries, inherited, condition), false);
      longer.tighten(spanLimitsOf(classes[index], rules.shape, inherited + length));
    }
    return lane;
  });
  const followers = postSuccessions(builder, lanes, classes, isOutright);
  for (const [index, leader] of classes.entries()) {
    if (classes.some(({ values }) => divides(leader, intersection(values, universe)))) {
      postSuccessorValues(builder, sequence, lanes[index], leader);
    }
  }
  if (isOutright) builder.shared(PostedStretches).all.push({ variables: sequence, classes, lanes, followers });
  else
    for (const at of sequence.keys())
      builder.clause([not(condition), ...lanes.map((lane) => lane.boundaries.members[at])]);
}

function spanLimitsOf({ minimum, maximum }: StretchClass, shape: Shape, length: number): SpanLimits {
  const least = Math.max(1, Math.min(minimum, length + 1));
  return {
    minimum: least,
    firstMinimum: shape === "open" ? 1 : least,
    lastMinimum: shape === "open" || shape === "after" ? 1 : least,
    maximum,
  };
}

/** Gives, for each class, those that may follow it with at least one of their values. */
function postSuccessions(builder: Builder, lanes: Lane[], classes: StretchClass[], isOutright: boolean): Int32Array[] {
  const related = (holds: typeof mayFollow): Int32Array[] =>
    classes.map((own) => new Int32Array(classes.flatMap((other, index) => (holds(own, other) ? [index] : []))));
  const followers = related(mayFollow);
  // Of two complementary lanes, the ends of one are the starts of the other.
  if (isOutright && lanes.length <= 2 && followers.every(({ length }) => length === lanes.length - 1)) return followers;

  const leaders = related((follower, leader) => mayFollow(leader, follower));
  const { cyclic } = lanes[0].boundaries;
  const starts = lanes.map(({ boundaries }) => boundaries.starts);
  const ends = lanes.map(({ boundaries }) => boundaries.ends);
  const forward = new Succession(builder.context, ends, starts, followers, leaders, 1, cyclic);
  const backward = new Succession(builder.context, starts, ends, leaders, followers, -1, cyclic);
  lanes.forEach((lane, index) => lane.seats.push({ index, forward, backward }));
  return followers;
}

/** Successions speak of whole classes, so a `next` that divides one needs clauses on the values. */
function postSuccessorValues(
  builder: Builder,
  sequence: readonly IntegerVariable[],
  { boundaries: { members, cyclic } }: Lane,
  { values, next = [] }: StretchClass,
): void {
  const allowed = union(values, next);
  for (let position = 0; position < (cyclic ? members.length : members.length - 1); position++) {
    builder.clause([not(members[position]), sequence[(position + 1) % members.length].among(allowed)]);
  }
}
