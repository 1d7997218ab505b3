// The FlatZinc names of the stretch family. mzn-lib/native/fzn_stretch_family.mzn declares them to MiniZinc.
import { type Definition, type Definitions, late, relation } from "../constraints/definition.js";
import { type Literal, not } from "../engine/literal.js";
import { complement, type IntegerSet, setOf } from "../support/integer-set.js";
import type { Builder } from "../variables/builder.js";
import type { IntegerVariable } from "../variables/integer-variable.js";
import { patternReading } from "./pattern.js";
import { postReading, postStretch, reifyReading, reifyStretch } from "./post.js";
import { checkedRows, checkedRules, checkLengths, checkValues, type StretchArguments } from "./restrictions.js";
import type { Shape, StretchRules } from "./rules.js";
import {
  postSpans,
  postVariableLimits,
  reifySpans,
  reifyVariableLimits,
  type VariableCall,
} from "./variable-limits.js";

const LISTED = ["var int[]", "int[]", "int[]", "int[]"] as const;

type Limits = [lmin: number[], lmax: number[]];

/** The actions of a `relation` that is the given rules on the given sequence. */
function byRules<Values extends unknown[]>(
  read: (...values: Values) => [IntegerVariable[], StretchRules],
): [reify: (builder: Builder, ...values: Values) => Literal, post: (builder: Builder, ...values: Values) => void] {
  return [
    (builder, ...values) => reifyStretch(builder, ...read(...values)),
    (builder, ...values) => postStretch(builder, ...read(...values)),
  ];
}

function checked(
  name: string,
  shape: Shape,
  x: IntegerVariable[],
  call: StretchArguments,
): [IntegerVariable[], StretchRules] {
  return [x, checkedRules(name, shape, x.length, call)];
}

/** With and without `next`. */
function listed(name: string, shape: Shape): Definition[] {
  const actions = byRules((x: IntegerVariable[], val: number[], ...[lmin, lmax, next]: [...Limits, IntegerSet[]?]) =>
    checked(name, shape, x, { val, lmin, lmax, next }),
  );
  return [relation(LISTED, ...actions), relation([...LISTED, "set[]"], ...actions)];
}

function partition(name: string, shape: Shape): Definition {
  const actions = byRules((x: IntegerVariable[], parts: IntegerSet[], ...[lmin, lmax]: Limits) =>
    checked(name, shape, x, { parts, lmin, lmax }),
  );
  return relation(["var int[]", "set[]", "int[]", "int[]"], ...actions);
}

/** Here the restrictions on elements are constraints, even where the compiler has put constants for variables. */
function variableLimits(name: string, shape: Shape): Definition {
  const checkedCall = (call: VariableCall): VariableCall => {
    checkLengths(name, call[0].length, { val: call[1], lmin: call[2], lmax: call[3] });
    return call;
  };
  return relation(
    ["var int[]", "var int[]", "var int[]", "var int[]"],
    (builder, ...call) => reifyVariableLimits(builder, shape, checkedCall(call)),
    (builder, ...call) => postVariableLimits(builder, shape, checkedCall(call)),
  );
}

const jacopStretch = relation(
  ["int[]", "int[]", "int[]", "var int[]"],
  ...byRules((val: number[], lmin: number[], lmax: number[], x: IntegerVariable[]) => {
    const { shape, classes } = checkedRules("stretch", "path", x.length, { val, lmin, lmax });
    const forbidden = { values: complement(setOf(val)), minimum: 0, maximum: 0 };
    return [x, { shape, classes: [...classes, forbidden] }];
  }),
);

type ForcedShifts = [x: IntegerVariable[], val: number[], ...Limits, next: IntegerSet[], occurs: Literal[]];

/** The rules, and for each value its flag with the literal for "it occurs". */
function forcedShifts(
  builder: Builder,
  ...[x, val, lmin, lmax, next, occurs]: ForcedShifts
): [StretchRules, [Literal, Literal][]] {
  const rules = checkedRules("forced_shift_stretch", "path", x.length, { val, lmin, lmax, next });
  checkLengths("forced_shift_stretch", x.length, { val, occurs });
  return [rules, val.map((value, k) => [occurs[k], builder.anyOf(x.map((variable) => variable.equals(value)))])];
}

const forcedShiftStretch = relation(
  [...LISTED, "set[]", "var bool[]"],
  (builder, ...call) => {
    const [rules, pairs] = forcedShifts(builder, ...call);
    const agreements = pairs.map(([flag, occurs]) => not(builder.differ(flag, occurs)));
    return builder.allOf([reifyStretch(builder, call[0], rules), ...agreements]);
  },
  (builder, ...call) => {
    const [rules, pairs] = forcedShifts(builder, ...call);
    for (const [flag, occurs] of pairs) builder.equate(flag, occurs);
    postStretch(builder, call[0], rules);
  },
);

type Spans = [x: IntegerVariable[], val: number[], shortest: IntegerVariable[], longest: IntegerVariable[]];

function checkedSpans(builder: Builder, ...[x, val, shortest, longest]: Spans): VariableCall {
  checkLengths("stretch_path_spans", x.length, { val, shortest, longest });
  checkValues("stretch_path_spans", val);
  return [x, val.map((value) => builder.constant(value)), shortest, longest];
}

const spans = relation(
  ["var int[]", "int[]", "var int[]", "var int[]"],
  (builder, ...call) => reifySpans(builder, checkedSpans(builder, ...call)),
  (builder, ...call) => postSpans(builder, checkedSpans(builder, ...call)),
);

/** FlatZinc has no tables, so this takes the number of columns and then the cells, row by row. */
const pattern = relation(
  ["var int[]", "int", "int[]"],
  (builder, x, width, cells) => reifyReading(builder, patternReading(builder, x, width, checkedRows(width, cells))),
  (builder, x, width, cells) => postReading(builder, patternReading(builder, x, width, checkedRows(width, cells))),
);

const variablePath = variableLimits("stretch_path", "path");
const variableCircuit = variableLimits("stretch_circuit", "circuit");

const signatures: Record<string, Definition[]> = {
  stretch_path: [...listed("stretch_path", "path"), variablePath],
  stretch_path_var: [variablePath],
  stretch_path_open: listed("stretch_path_open", "open"),
  stretch_circuit: [...listed("stretch_circuit", "circuit"), variableCircuit],
  stretch_circuit_var: [variableCircuit],
  stretch_path_partition: [partition("stretch_path_partition", "path")],
  stretch_circuit_partition: [partition("stretch_circuit_partition", "circuit")],
  stretch: [jacopStretch],
  forced_shift_stretch: [forcedShiftStretch],
  stretch_path_spans: [spans],
  pattern: [pattern],
};

/** All are late, so they see the values that other constraints remove and the arguments that those fix. */
export const stretchConstraints: Definitions = Object.fromEntries(
  Object.entries(signatures).map(([name, definitions]) => [name, definitions.map(late)]),
);
