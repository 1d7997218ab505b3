// What a conflict needs of its stretch rules. Such a rule is the conjunction of its limits, each a stretch rule
// itself; and a limit reads a position through a copy that can be cut loose. So both are found as conflicts are.
import { reifyEqual } from "../constraints/comparison.js";
import { type Literal, not } from "../engine/literal.js";
import type { Model } from "../model/model.js";
import { sequenceRuleOf } from "../stretch/calls.js";
import { postStretch } from "../stretch/post.js";
import type { StretchClass, StretchRules } from "../stretch/rules.js";
import { type IntegerSet, intersection, membersOf, setOf, sizeOf, union } from "../support/integer-set.js";
import { Assumptions } from "./assumptions.js";
import type { LoopValue, StretchLimit } from "./explanation.js";
import { decide, isConflict, type Judge, shrink } from "./minimise.js";
import type { Task } from "./pace.js";
import { specialise } from "./specialise.js";
import type { SequenceNames, SwitchedModel } from "./switched-model.js";

/** These are details, and must not hold up the answer. */
const MOST_PATIENCE = 2;
const MOST_VALUES_LISTED = 64;

interface Limit {
  /** The switch of its rule. */
  readonly owner: number;
  readonly kind: StretchLimit["kind"];
  readonly sequence: Int32Array;
  /** They have one class, with this limit alone. */
  readonly rules: StretchRules;
  /** The values that its rule lists or that its sequence may take. */
  readonly values: IntegerSet;
}

/** By switch. Empty if the trials are too hard. */
export function* findStretchLimits(
  switched: SwitchedModel,
  conflict: readonly number[],
): Task<Map<number, StretchLimit[]>> {
  const found = new Map<number, StretchLimit[]>();
  const { limits, constraints } = yield* limitsIn(switched, conflict);
  if (limits.length === 0) return found;
  const rest = yield* switched.with(conflict, [], constraints);
  const needed = (yield* neededLimits(rest, limits))?.map((index) => limits[index]) ?? [];
  const cells = needed.flatMap((limit) => Array.from(limit.sequence, (_, at) => ({ limit, position: at + 1 })));
  const neededCells = (yield* neededPositions(rest, needed))?.map((index) => cells[index]) ?? cells;
  for (const limit of needed) {
    const positions = neededCells.filter((cell) => cell.limit === limit).map(({ position }) => position);
    const described = describe(limit, positions, switched.switches[limit.owner].sequence);
    found.set(limit.owner, [...(found.get(limit.owner) ?? []), described]);
  }
  return found;
}

/** The limits of the stretch constraints that a rule of the conflict makes hold, and those constraints. */
function* limitsIn(
  switched: SwitchedModel,
  conflict: readonly number[],
): Task<{ limits: Limit[]; constraints: Set<number> }> {
  const limits: Limit[] = [];
  const constraints = new Set<number>();
  const open = yield* switched.with([], conflict);
  const isConditionalStretch = (name: string): boolean => /stretch.*_(reif|imp)$/.test(name);
  for (const owner of open.constraints.names.some(isConditionalStretch) ? conflict : []) {
    const alone = yield* specialise(open, new Map(switched.switches[owner].terms.map((term) => [term, true])));
    alone.origins.forEach((origin, constraint) => {
      if (origin < 0 || !isConditionalStretch(open.constraints.name(origin)) || constraints.has(open.origins[origin]))
        return;
      const call = sequenceRuleOf(alone, constraint);
      if (!call || call.cost !== undefined) return;
      constraints.add(open.origins[origin]);
      limits.push(...limitsOf(alone, owner, call.sequence, call.rules));
    });
  }
  return { limits, constraints };
}

function limitsOf({ terms }: Model, owner: number, sequence: Int32Array, rules: StretchRules): Limit[] {
  const length = sequence.length + (rules.past?.length ?? 0);
  const listed = rules.classes.map((each) => each.values).filter((set) => sizeOf(set) <= MOST_VALUES_LISTED);
  const values = [...Array.from(new Set(sequence), (term) => terms.domain(term)), ...listed].reduce(union, []);
  return rules.classes.flatMap(({ minimum, maximum, next, ...members }) => {
    const free = { ...members, minimum: 0, maximum: Math.max(length, minimum) };
    const alone: [StretchLimit["kind"], boolean, StretchClass][] = [
      ["minimum", minimum > 1, { ...free, minimum }],
      ["maximum", maximum < length, { ...free, maximum }],
      ["next", next !== undefined, { ...free, next }],
    ];
    return alone.flatMap(([kind, binds, only]) =>
      binds ? [{ owner, kind, sequence, values, rules: { ...rules, classes: [only] } }] : [],
    );
  });
}

function* neededLimits(rest: Model, limits: readonly Limit[]): Task<readonly number[] | undefined> {
  const assumptions = new Assumptions(rest);
  yield* assumptions.post();
  const { builder, bindings } = assumptions.compiler;
  const switches = limits.map(({ sequence, rules }) => {
    const on = builder.newLiteral();
    postStretch(
      builder,
      Array.from(sequence, (term) => bindings.integer(term)),
      rules,
      on,
    );
    return on;
  });
  return yield* smallestOf(assumptions, switches);
}

/** Indices into the limits' sequences, laid end to end. */
function* neededPositions(rest: Model, limits: readonly Limit[]): Task<readonly number[] | undefined> {
  const assumptions = new Assumptions(rest);
  yield* assumptions.post();
  const { builder, bindings } = assumptions.compiler;
  const switches: Literal[] = [];
  for (const { sequence, rules, values } of limits) {
    const copies = Array.from(sequence, (term) => {
      const original = bindings.integer(term);
      const loose = sizeOf(values) <= MOST_VALUES_LISTED ? union(values, setOf([values[0][0] - 1])) : [];
      const copy = builder.newInteger(union(original.domain, loose));
      const on = builder.newLiteral();
      builder.clause([not(on), reifyEqual(builder, copy, original)]);
      switches.push(on);
      return copy;
    });
    postStretch(builder, copies, rules);
    yield "paused";
  }
  return yield* smallestOf(assumptions, switches);
}

function* smallestOf(assumptions: Assumptions, switches: readonly Literal[]): Task<readonly number[] | undefined> {
  const judge: Judge = assumptions.judge(new Map(switches.map((on, index) => [index, [on]])));
  const verdict = yield* decide(judge, [...switches.keys()], MOST_PATIENCE);
  return isConflict(verdict) ? (yield* shrink(judge, verdict, { mostPatience: MOST_PATIENCE })).conflict : undefined;
}

function describe(
  { kind, rules, values, sequence }: Limit,
  positions: number[],
  { value: valueOf, indices }: SequenceNames,
): StretchLimit {
  const [only] = rules.classes;
  const written = (set: IntegerSet): LoopValue[] => {
    const possible = intersection(set, values);
    if (sizeOf(possible) <= MOST_VALUES_LISTED) return membersOf(possible).map(valueOf);
    return possible.map(([low, high]) => (low === high ? valueOf(low) : `${valueOf(low)}..${valueOf(high)}`));
  };
  const hasOwnIndices = indices.length === sequence.length && indices[0] !== 1;
  const common = {
    of: written(only.values),
    positions,
    ...(hasOwnIndices && { indices: positions.map((position) => indices[position - 1]) }),
  };
  return kind === "next" ? { kind, allowed: written(only.next!), ...common } : { kind, span: only[kind], ...common };
}
