// The FlatZinc names of the stretch family. mzn-lib/native/ts_stretch_family.mzn declares them to MiniZinc.
import { reifyEqual } from "../constraints/comparison.js";
import { constraint, type Definition, type Definitions, late, relation } from "../constraints/definition.js";
import { type Literal, not } from "../engine/literal.js";
import { type IntegerSet, rangeSet } from "../support/integer-set.js";
import type { Builder } from "../variables/builder.js";
import type { IntegerVariable } from "../variables/integer-variable.js";
import { type Call, callOf, type Form, FORMS, PARAMETER_TYPES } from "./calls.js";
import { patternReading } from "./pattern.js";
import { postReading, postStretch, postStretchCost, reifyReading, reifyStretch } from "./post.js";
import { checkedRows, checkedRules, checkLengths, checkValues, LARGEST_COST } from "./restrictions.js";
import type { Shape, StretchRules } from "./rules.js";
import {
  postSpans,
  postVariableLimits,
  reifySpans,
  reifyVariableLimits,
  type VariableCall,
} from "./variable-limits.js";

type Row = [name: string, definition: Definition];

/** A hard form has its own `_imp`, which needs no literal that is equivalent to the rules. */
function rowsOf(form: Form): Row[] {
  const { name, parameters } = form;
  const types = parameters.map((parameter) => PARAMETER_TYPES[parameter]);
  const definition = relation(
    types,
    (builder, ...values) => reifyCall(builder, callOf(form, values)),
    (builder, ...values) => postCall(builder, callOf(form, values)),
  );
  if (parameters.includes("cost")) return [[name, definition]];
  const implied = constraint([...types, "var bool"], (builder, ...values) => {
    const { x, rules } = callOf<IntegerVariable>(form, values);
    postStretch(builder, x, rules, values.at(-1) as Literal);
  });
  return [
    [name, definition],
    [`${name}_imp`, implied],
  ];
}

function postCall(builder: Builder, { x, rules, cost }: Call<IntegerVariable>): void {
  if (cost) postStretchCost(builder, x, rules, cost);
  else postStretch(builder, x, rules);
}

function reifyCall(builder: Builder, { x, rules, cost }: Call<IntegerVariable>): Literal {
  if (!cost) return reifyStretch(builder, x, rules);
  const paid = builder.newInteger(rangeSet(-2 * LARGEST_COST, 2 * LARGEST_COST));
  postStretchCost(builder, x, rules, paid);
  return reifyEqual(builder, paid, cost);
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

type ForcedShifts = [
  x: IntegerVariable[],
  val: number[],
  lmin: number[],
  lmax: number[],
  next: IntegerSet[],
  occurs: Literal[],
];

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
  ["var int[]", "int[]", "int[]", "int[]", "set[]", "var bool[]"],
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

const rows: readonly Row[] = [
  ...FORMS.flatMap(rowsOf),
  ["stretch_path", variablePath],
  ["stretch_path_var", variablePath],
  ["stretch_circuit", variableCircuit],
  ["stretch_circuit_var", variableCircuit],
  ["forced_shift_stretch", forcedShiftStretch],
  ["stretch_path_spans", spans],
  ["pattern", pattern],
];

/** All are late, so they see the values that other constraints remove and the arguments that those fix. */
export const stretchConstraints: Definitions = Object.fromEntries(
  rows.map(([name]) => [name, rows.filter((row) => row[0] === name).map(([, definition]) => late(definition))]),
);
