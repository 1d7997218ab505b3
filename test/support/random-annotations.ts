import { membersOf } from "../../src/support/integer-set.js";
import { type Dice, times } from "./dice.js";
import { textOf, type Variable } from "./draft.js";

const VARIABLE_CHOICES =
  "input_order first_fail anti_first_fail smallest largest occurrence most_constrained max_regret dom_w_deg impact";
const VALUE_CHOICES =
  "indomain indomain_min indomain_max indomain_middle indomain_median indomain_random indomain_split " +
  "indomain_reverse_split indomain_split_random indomain_interval outdomain_min outdomain_max outdomain_median " +
  "outdomain_random";
const RESTARTS = [
  "restart_none",
  "restart_constant(1)",
  "restart_linear(1)",
  "restart_luby(1)",
  "restart_geometric(1.5, 1)",
];

/** Annotations of the solve item. None of them may change the solutions or the optimum. */
export function randomAnnotations(dice: Dice, variables: readonly Variable[]) {
  const some = (type: Variable["type"]) =>
    dice.shuffled(variables.filter((variable) => variable.type === type && dice.chance(0.7)));
  const search = () => {
    const type = dice.pick(["int", "int", "bool", "set"] as const);
    const choices = [VARIABLE_CHOICES, VALUE_CHOICES].map((names) => dice.pick(names.split(" ")));
    return `${type}_search(${textOf(some(type))}, ${choices.join(", ")}, complete)`;
  };
  const warmStart = () => {
    const chosen = some(dice.pick(["int", "int", "bool", "set"] as const));
    return `warm_start(${textOf(chosen)}, [${chosen.map((variable) => guess(dice, variable))}])`;
  };
  return [
    dice.chance(0.7) && (dice.chance(0.5) ? search() : `seq_search([${times(dice.between(1, 3), search)}])`),
    dice.chance(0.4) && dice.pick(RESTARTS),
    dice.chance(0.2) && (dice.chance(0.5) ? warmStart() : `warm_start_array([${times(2, warmStart)}])`),
    dice.chance(0.2) && `relax_and_reconstruct(${textOf(some("int"))}, ${dice.pick([0, 30, 80, 100])})`,
  ]
    .flatMap((annotation) => (annotation ? [`:: ${annotation}`] : []))
    .join(" ");
}

/** Not always within the domain. */
function guess(dice: Dice, { type, value, values }: Variable) {
  if (typeof value !== "number") return `{${dice.chance(0.7) ? membersOf(value) : [1, 9]}}`;
  return type === "bool" ? dice.chance(0.5) : dice.pick([value, value, 5, ...values]);
}
