import { PostedSums } from "../constraints/linear/post.js";
import { type IntegerTerm, type LiteralTerm, negation, type Sum, SumBuilder } from "../constraints/linear/sum.js";
import type { IntegerVariable } from "../variables/integer-variable.js";
import type { Incumbent } from "./incumbent.js";
import type { Problem } from "./problem.js";

/** Terms that add up to the cost, but for a constant. There are none if the cost is no sum. */
export interface CostTerms extends Omit<Sum, "constant"> {
  readonly constant: number;
  /** Whether the model only says that the cost is at least their sum. */
  readonly isLoose: boolean;
}

/** Whether a term of the cost is to be replaced by its definition: `factor` times the other terms of `sum`. */
export type Replaces = (term: IntegerTerm, factor: number, sum: Sum, isWholeCost: boolean) => boolean;

/** Replaces the objective by the sum that defines it, and so on with the terms of that sum. */
export function costTerms({ builder }: Problem, { objective, sign }: Incumbent, replaces?: Replaces): CostTerms {
  const { equations, inequalities } = builder.shared(PostedSums);
  const [equationsOf, inequalitiesOf] = [equations, inequalities].map(sumsByVariable);
  const [literals, integers]: [LiteralTerm[], IntegerTerm[]] = [[], []];
  const cost = new SumBuilder(builder).add(sign, objective).build();
  const queue = [...cost.integers];
  const met = new Set(queue.map(({ variable }) => variable));
  let constant = Number(cost.constant);
  let isLoose = false;
  for (const [index, { coefficient, variable }] of queue.entries()) {
    const own = (sum: Sum): number => sum.integers.find((term) => term.variable === variable)?.coefficient ?? 0;
    // An equation between two terms of the cost, such as a shortage and an excess, defines neither.
    const isNew = (sum: Sum): boolean =>
      sum.integers.every((term) => term.variable === variable || !met.has(term.variable));
    const equation = equationsOf.get(variable)?.find(isNew);
    const isAlone = index === queue.length - 1 && literals.length + integers.length === 0;
    const lowerBounds = inequalitiesOf
      .get(variable)
      ?.filter((each) => isAlone && own(each) * coefficient < 0 && isNew(each));
    const sum = equation ?? (lowerBounds?.length === 1 ? lowerBounds[0] : undefined);
    const signed = sum && (own(sum) * coefficient < 0 ? sum : negation(sum));
    const factor = sum ? Math.abs(coefficient / own(sum)) : 0;
    if (!signed || (replaces && !replaces(queue[index], factor, signed, isAlone))) {
      if (index > 0) integers.push({ coefficient, variable });
      continue;
    }
    isLoose ||= !equation;
    constant += factor * Number(signed.constant);
    for (const { weight, literal } of signed.literals) literals.push({ weight: factor * weight, literal });
    for (const term of signed.integers.filter((each) => each.variable !== variable)) {
      met.add(term.variable);
      queue.push({ coefficient: factor * term.coefficient, variable: term.variable });
    }
  }
  return { constant, literals, integers, isLoose };
}

function sumsByVariable(sums: readonly Sum[]): Map<IntegerVariable, Sum[]> {
  const result = new Map<IntegerVariable, Sum[]>();
  for (const sum of sums) {
    for (const { variable } of sum.integers) if (!result.get(variable)?.push(sum)) result.set(variable, [sum]);
  }
  return result;
}
