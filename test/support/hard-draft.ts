import { setOf } from "../../src/support/integer-set.js";
import { builtins } from "./builtins.js";
import { type Dice, times } from "./dice.js";
import { type Argument, Draft, holds, type Operand, span, type Variable } from "./draft.js";

type Value = Operand["value"];

const SAMPLES = 16;
const SET_MEMBERS = [1, 2, 3];

/**
 * A model that takes search. Builtins define further variables from free ones with `2^bits` assignments. Clauses
 * over the Booleans among them, and some other loose constraints, are then added until few solutions are expected,
 * which is where random problems are hardest. So every propagator's reasons end up in learnt clauses.
 */
export function hardDraft(dice: Dice, bits: number) {
  return new HardDraft(dice, bits).draft;
}

class HardDraft {
  readonly draft: Draft;
  /** Each variable's value in some random assignments. The first is the planted one. */
  private readonly samples = new Map<Operand, Value[]>();

  constructor(
    private readonly dice: Dice,
    bits: number,
  ) {
    const draft = (this.draft = new Draft(dice, {
      constants: 0.1,
      repeats: 1,
      mostVariables: 0,
      gaps: 0,
      extremes: 0,
    }));
    for (const type of ["set", "bool", "int"] as const) this.addFree(type);
    while (draft.assignmentCount() < 2 ** bits) this.addFree(dice.pick(["bool", "int", "int"] as const));
    let expected = draft.assignmentCount();
    while (draft.constraints.length < 1.5 * bits) this.tryDefinition();
    const planted = dice.chance(0.7);
    for (const target = 2 ** dice.between(0, 6); expected > target;) expected *= this.tryConstraint(planted);
  }

  private addFree(type: Variable["type"]) {
    const { dice, draft } = this;
    const low = dice.between(-2, 1);
    const values = { bool: [0, 1], set: SET_MEMBERS, int: span(low, low + dice.between(2, 4)) }[type];
    const samples = times(SAMPLES, () => (type === "set" ? setOf(draft.subset(values)) : dice.pick(values)));
    this.insert(draft.variables.length, type, values, samples);
  }

  private insert(position: number, type: Variable["type"], values: readonly number[], samples: Value[]) {
    const variable = { type, text: `${type[0]}${this.samples.size}`, values, value: samples[0] };
    this.draft.variables.splice(position, 0, variable);
    this.samples.set(variable, samples);
    return variable;
  }

  private holdsIn(sample: number, name: string, callArguments: Argument[]) {
    return holds(name, callArguments, (operand) => this.samples.get(operand)?.[sample] ?? operand.value);
  }

  /** Gives a builtin a new variable as its result, if that has one value in every sample and is not lopsided. */
  private tryDefinition() {
    const { dice, draft } = this;
    const { name, create } = dice.pick(builtins);
    const callArguments = create(draft);
    const slot = name.endsWith("imum") ? 0 : callArguments.length - 1;
    const type = draft.variables.find((variable) => variable === callArguments[slot])?.type;
    const inputs = draft.variables.filter((variable) => callArguments.toSpliced(slot, 1).flat().includes(variable));
    if (type === undefined || inputs.length === 0) return;

    const values = { bool: [0, 1], set: SET_MEMBERS, int: span(-9, 9) }[type];
    const subsets = times(8, (mask) => setOf(values.filter((_, bit) => (mask >> bit) & 1)));
    const results: Value[] = [];
    for (let sample = 0; sample < SAMPLES; sample++) {
      const fits = (value: Value) => this.holdsIn(sample, name, callArguments.with(slot, { text: "", value }));
      const fitting = (type === "set" ? subsets : values).filter(fits);
      if (fitting.length !== 1) return;
      results.push(fitting[0]);
    }
    if (results.some((value) => results.filter((other) => other === value).length > 0.7 * SAMPLES)) return;
    // Declared right after its inputs, so that brute force can prune early.
    const result = this.insert(draft.variables.indexOf(inputs.at(-1)!) + 1, type, values, results);
    draft.add(name, callArguments.with(slot, result));
  }

  /** Gives the share of the assignments that are left. */
  private tryConstraint(planted: boolean) {
    const { dice, draft } = this;
    const { name, create } = dice.chance(0.5) ? dice.pick(builtins) : { name: "bool_clause", create: randomClause };
    const callArguments = create(draft);
    const share =
      times(SAMPLES, (sample) => this.holdsIn(sample, name, callArguments)).filter(Boolean).length / SAMPLES;
    const variableCount = new Set(callArguments.flat().filter((operand) => this.samples.has(operand))).size;
    if (variableCount < 3 || share === 1 || share < dice.pick([0.4, 0.7, 0.7, 0.7])) return 1;
    if (planted && !holds(name, callArguments)) return 1;
    draft.add(name, callArguments);
    return share;
  }
}

function randomClause({ dice, variables }: Draft) {
  const booleans = dice.shuffled(variables.filter(({ type }) => type === "bool")).slice(0, 3);
  const positives = booleans.filter(() => dice.chance(0.5));
  return [positives, booleans.filter((variable) => !positives.includes(variable))];
}
