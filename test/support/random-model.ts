import { builtins } from "./builtins.js";
import { type Dice } from "./dice.js";
import { Draft, EXACT_RANGE, integer, textOf, typeOf, type Variable } from "./draft.js";
import { randomAnnotations } from "./random-annotations.js";

export interface RandomModel {
  /** For the solver. */
  readonly text: string;
  /** The same constraints on domains that brute force can enumerate, without the objective. */
  readonly narrow: string;
  /** A solution of `narrow`, variable by variable, where one is known. */
  readonly planted?: readonly Variable["value"][];
  /** The objective has a weight for each variable of `narrow`. */
  readonly objective?: { readonly direction: "minimize" | "maximize"; readonly weights: readonly number[] };
}

export type Aim = "satisfy" | "optimise";

/** Most of a real model's FlatZinc is these, and so most of what presolve folds. */
const COMMON =
  /^(bool2int|int_(eq|ne|le)_reif|int_lin_(eq|le|ne)|bool_clause|bool_not|int_eq|int_max|array_int_element)$/;
const WEIGHTS = [-3, -1, 0, 1, 1, 2, 5, 30];
const common = builtins.filter(({ name }) => COMMON.test(name));

/** Random builtins round a planted solution, and at times one more that may leave no solution. */
export function randomDraft(dice: Dice, mostAssignments: number, mostVariables = dice.between(6, 14)) {
  const style = { constants: 0.15, repeats: 0.4, mostVariables, gaps: 0.25, extremes: dice.pick([0, 0, 0.15]) };
  const draft = new Draft(dice, style);
  const count = dice.between(mostVariables >> 1, Math.ceil(1.2 * mostVariables));
  while (draft.constraints.length < count) {
    const { name, create } = dice.pick(dice.chance(0.4) ? common : builtins);
    const [variables, constraints] = [draft.variables.length, draft.constraints.length];
    if (dice.chance(0.1)) addShift(draft);
    else if (dice.chance(0.3 / count)) draft.add(name, create(draft));
    else draft.addPlanted(name, () => create(draft));
    if (draft.assignmentCount() <= mostAssignments) continue;
    [draft.variables.length, draft.constraints.length] = [variables, constraints];
  }
  return draft;
}

function addShift(draft: Draft) {
  const [left, right] = [draft.integer(), draft.integer()];
  const offset = (left.value as number) - (right.value as number);
  if (Number.isSafeInteger(offset)) {
    draft.add("int_lin_eq", [[integer(1), integer(-1)], [left, right], integer(offset)]);
  }
}

/** Adds outputs, an objective and annotations, and declares some integers wider than their constraints allow. */
export function randomModel(draft: Draft, aim: Aim): RandomModel {
  const { dice, variables } = draft;
  const shown = dice.pick([1, 1, 0.7, 0.4]);
  const outputs = variables.map(() => (dice.chance(shown) ? " :: output_var" : ""));
  const objective = aim === "optimise" ? randomObjective(draft) : undefined;
  const goal = objective ? `${objective.direction} ${objective.term}` : "satisfy";
  const widening = dice.pick([0, 0, 0.3, 0.8]);
  const widened = variables.map((variable) =>
    variable.type === "int" && dice.chance(widening) ? widen(dice, variable) : undefined,
  );
  const declare = (type: string, index: number) => `var ${type}: ${variables[index].text}${outputs[index]};`;
  const narrow = variables.map((variable, index) => declare(typeOf(variable), index));
  const text = [
    ...variables.map((variable, index) => declare(widened[index]?.type ?? typeOf(variable), index)),
    ...(objective?.declarations ?? []),
    ...widened.flatMap((wide) => wide?.declarations ?? []),
    ...dice.shuffled([...draft.constraints, ...(objective?.constraints ?? [])]),
    ...widened.flatMap((wide) => wide?.fence ?? []),
    `solve ${randomAnnotations(dice, variables)} ${goal};`,
  ];
  return {
    text: text.join("\n"),
    narrow: [...narrow, ...draft.constraints, "solve satisfy;"].join("\n"),
    planted: draft.isPlanted ? variables.map(({ value }) => value) : undefined,
    objective,
  };
}

/**
 * The fence comes last, so that the other constraints are posted on the wide domain. A disjunctive one leaves the
 * domain wide during search too, though not so wide that a cycle such as `x < y, y < x` takes long to fail.
 */
function widen(dice: Dice, variable: Variable) {
  const { text, values } = variable;
  const [least, greatest] = [values[0], values.at(-1)!];
  const modest = Math.max(-least, greatest) < 100;
  if (!modest || dice.chance(0.5)) {
    const type = modest ? "-1000000000..1000000000" : EXACT_RANGE;
    return { type, declarations: [], fence: [`constraint set_in(${text}, {${values}});`] };
  }
  const some = values.filter(() => dice.chance(0.5));
  const others = values.filter((value) => !some.includes(value));
  return {
    type: "-150..150",
    declarations: [`var bool: ${text}_some;`, `var bool: ${text}_others;`],
    fence: [
      `constraint set_in_reif(${text}, {${some}}, ${text}_some);`,
      `constraint set_in_reif(${text}, {${others}}, ${text}_others);`,
      `constraint bool_clause([${text}_some, ${text}_others], []);`,
    ],
  };
}

/** A constant, a variable, or a weighted sum. */
function randomObjective({ dice, variables }: Draft) {
  const direction = dice.pick(["minimize", "maximize"] as const);
  const integers = variables.filter(({ type }) => type === "int");
  const summed = integers.filter(({ values }) => values.every((value) => Math.abs(value) < 100));
  if (summed.length < 2 || dice.chance(0.25)) {
    const chosen = integers.length === 0 || dice.chance(0.1) ? undefined : dice.pick(integers);
    const weights = variables.map((variable) => Number(variable === chosen));
    return { direction, weights, term: chosen?.text ?? "0", declarations: [], constraints: [] };
  }
  const weights = variables.map((variable) => (summed.includes(variable) ? dice.pick(WEIGHTS) : 0));
  const coefficients = summed.map((variable) => weights[variables.indexOf(variable)]);
  return {
    direction,
    weights,
    term: "cost",
    declarations: [`var ${dice.pick(["int", "-1000000..1000000"])}: cost;`],
    constraints: [`constraint int_lin_eq([${coefficients}, -1], [${summed.map(textOf)}, cost], 0);`],
  };
}
