// The forms whose limits are variables, as clauses over windows of variable width.
import { reifyEqual } from "../constraints/comparison.js";
import { reifyAtMostZero } from "../constraints/linear/post.js";
import { SumBuilder } from "../constraints/linear/sum.js";
import { type Literal, not } from "../engine/literal.js";
import { packed } from "../support/arrays.js";
import { rangeSet } from "../support/integer-set.js";
import type { Builder } from "../variables/builder.js";
import type { IntegerVariable } from "../variables/integer-variable.js";
import type { Boundaries } from "./native/boundaries.js";
import { Lanes } from "./native/lanes.js";
import { postStretch, reifyStretch } from "./post.js";
import type { Shape, StretchRules } from "./rules.js";
import { Windows } from "./windows.js";

type Variables = readonly IntegerVariable[];
type Clause = Literal[];

/** The arguments `x`, `val`, `lmin` and `lmax`; or `x`, `val`, `shortest` and `longest`. */
export type VariableCall = [x: Variables, val: Variables, least: Variables, most: Variables];

export function postVariableLimits(builder: Builder, shape: Shape, call: VariableCall): void {
  postAll(builder, restrictionClauses(builder, call));
  const rules = loosestRules(shape, call);
  if (rules) postStretch(builder, call[0], rules);
  if (!rules || !limitsAreFixed(call)) postAll(builder, limitClauses(builder, shape, call));
}

export function reifyVariableLimits(builder: Builder, shape: Shape, call: VariableCall): Literal {
  const rules = limitsAreFixed(call) ? loosestRules(shape, call) : undefined;
  const limits = rules ? [[reifyStretch(builder, call[0], rules)]] : limitClauses(builder, shape, call);
  return reifyAll(builder, [...restrictionClauses(builder, call), ...limits]);
}

export function postSpans(builder: Builder, call: VariableCall): void {
  const rules = loosestRules("path", call);
  if (rules) postStretch(builder, call[0], rules);
  postAll(builder, spanClauses(builder, call));
}

export function reifySpans(builder: Builder, call: VariableCall): Literal {
  return reifyAll(builder, spanClauses(builder, call));
}

function postAll(builder: Builder, clauses: readonly Clause[]): void {
  for (const clause of clauses) builder.clause(clause);
}

function reifyAll(builder: Builder, clauses: readonly Clause[]): Literal {
  return builder.allOf(clauses.map((clause) => builder.anyOf(clause)));
}

function isFixed(variable: IntegerVariable): boolean {
  return variable.lower() === variable.upper();
}

function limitsAreFixed([, , least, most]: VariableCall): boolean {
  return least.every(isFixed) && most.every(isFixed);
}

/** What the call implies whichever limits are chosen, if its values are fixed and distinct. */
function loosestRules(shape: Shape, [x, val, least, most]: VariableCall): StretchRules | undefined {
  const values = val.map((value) => value.lower());
  if (!val.every(isFixed) || new Set(values).size < values.length) return undefined;
  const classes = values.map((value, k) => {
    const minimum = Math.min(Math.max(0, least[k].lower()), x.length);
    return { values: rangeSet(value, value), minimum, maximum: Math.max(minimum, most[k].upper()) };
  });
  return { shape, classes };
}

function reifyAtMost(builder: Builder, left: IntegerVariable, right: IntegerVariable): Literal {
  return reifyAtMostZero(builder, new SumBuilder(builder).add(1, left).add(-1, right).build());
}

function restrictionClauses(builder: Builder, [x, val, lmin, lmax]: VariableCall): Clause[] {
  return val.flatMap((value, k) => [
    [lmin[k].atLeast(0)],
    [lmin[k].atMost(x.length)],
    [reifyAtMost(builder, lmin[k], lmax[k])],
    ...val.slice(0, k).map((earlier) => [not(reifyEqual(builder, earlier, value))]),
  ]);
}

function limitClauses(builder: Builder, shape: Shape, [x, val, lmin, lmax]: VariableCall): Clause[] {
  return val.flatMap((value, k) => withinLimits(builder, boundariesOf(builder, shape, x, value), lmin[k], lmax[k]));
}

/** The stretches keep within both spans, and some stretch attains each. */
function spanClauses(builder: Builder, [x, val, shortest, longest]: VariableCall): Clause[] {
  return val.flatMap((value, k) => {
    const boundaries = boundariesOf(builder, "path", x, value);
    const occurs = builder.anyOf([...boundaries.members]);
    const longer = windowsOf(builder, boundaries, shortest[k], 1);
    return [
      ...withinLimits(builder, boundaries, shortest[k], longest[k]),
      [shortest[k].atLeast(0)],
      [reifyAtMost(builder, shortest[k], longest[k])],
      [not(occurs), ...longer.map((window, position) => builder.allOf([boundaries.starts[position], not(window)]))],
      windowsOf(builder, boundaries, longest[k], 0),
    ];
  });
}

/** Every stretch fills a window of width `least`, and none fills one of `most + 1`. */
function withinLimits(
  builder: Builder,
  boundaries: Boundaries,
  least: IntegerVariable,
  most: IntegerVariable,
): Clause[] {
  const { starts } = boundaries;
  // Round a circuit of one value, windows are full that are wider than its one stretch.
  const isUnlimited = most.atLeast(starts.length);
  return [
    ...windowsOf(builder, boundaries, least, 0).map((window, position) => [not(starts[position]), window]),
    ...windowsOf(builder, boundaries, most, 1).map((window) => [not(window), isUnlimited]),
  ];
}

function boundariesOf(builder: Builder, shape: Shape, x: Variables, value: IntegerVariable): Boundaries {
  const wanted = isFixed(value) ? builder.constant(value.lower()) : value;
  const members = packed(x.map((variable) => reifyEqual(builder, variable, wanted)));
  return builder.shared(Lanes).of(members, shape === "circuit").boundaries;
}

/** For each position, the literal for "the `limit + extra` positions from here on are all members". */
function windowsOf(
  builder: Builder,
  { members, cyclic }: Boundaries,
  limit: IntegerVariable,
  extra: number,
): Literal[] {
  const full = members.map(() => builder.newLiteral());
  const laps = cyclic ? packed([...members, ...members]) : members;
  new Windows(builder.context, laps, full, limit.view(), extra);
  return [...full];
}
