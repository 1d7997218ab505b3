import { type IntegerSet, membersOf, setOf } from "../../src/support/integer-set.js";
import type { Call } from "../../src/verify/call.js";
import { truthOf } from "../../src/verify/truths.js";
import { type Dice, times } from "./dice.js";

/** A variable or a constant as FlatZinc text, with its value in the draft's planted assignment. */
export interface Operand {
  readonly text: string;
  readonly value: number | IntegerSet;
}

export type Argument = Operand | readonly Operand[];

export interface Variable extends Operand {
  readonly type: "bool" | "int" | "set";
  /** The values of an integer, or the possible members of a set. */
  readonly values: readonly number[];
}

export interface Style {
  /** The chance that an argument which may be a variable is a constant. */
  readonly constants: number;
  /** The chance that it is a variable which exists already, and how many may exist before that is certain. */
  readonly repeats: number;
  readonly mostVariables: number;
  /** The chance that a domain has gaps. */
  readonly gaps: number;
  /** The chance that an integer lies far from zero, or has more values than get literals at once. */
  readonly extremes: number;
}

export const EXACT_RANGE = `${-Number.MAX_SAFE_INTEGER}..${Number.MAX_SAFE_INTEGER}`;
const FAR_VALUES = [2 ** 26, 94_906_265, 1e9, 2 ** 31, 2 ** 32, 2 ** 52, 2 ** 53 - 2];

export const integer = (value: number): Operand => ({ text: String(value), value: value + 0 });
export const boolean = (value: boolean): Operand => ({ text: String(value), value: Number(value) });
export const set = (values: readonly number[]): Operand => ({ text: `{${values}}`, value: setOf(values) });
export const range = (low: number, high: number): Operand => ({ ...set(span(low, high)), text: `${low}..${high}` });

export function span(low: number, high: number) {
  return membersOf([[low, high]]);
}

/** A random FlatZinc model in the making. Every variable is given a planted value. */
export class Draft {
  readonly variables: Variable[] = [];
  readonly constraints: string[] = [];
  /** Whether the planted assignment is a solution. */
  isPlanted = true;
  private hasLongDomain = false;

  constructor(
    readonly dice: Dice,
    readonly style: Style,
  ) {}

  /** An argument of type `var int`, mostly within `low..high`. */
  integer(low = -3, high = 4): Operand {
    const { dice } = this;
    return this.operand("int", () => this.newInteger(low, high)) ?? integer(dice.between(low, high));
  }

  boolean(): Operand {
    const create = () => ({ values: [0, 1], value: this.dice.between(0, 1) });
    return this.operand("bool", create) ?? boolean(this.dice.chance(0.5));
  }

  set(): Operand {
    const create = () => {
      const values = this.subset(span(0, 3), 0.6);
      return { values, value: setOf(this.subset(values)) };
    };
    return this.operand("set", create) ?? this.constantSet();
  }

  constantSet(low = -1, high = 4) {
    return set(this.subset(span(low, high)));
  }

  constants(count: number, low: number, high: number) {
    return times(count, () => integer(this.dice.between(low, high)));
  }

  /** Mostly small, but at times so large that sums pass 2^53. */
  coefficient() {
    const { dice } = this;
    const far = dice.chance(this.style.extremes);
    return integer(far ? dice.pick([-1, 1]) * dice.pick(FAR_VALUES.slice(0, -2)) : dice.between(-3, 3));
  }

  subset<Item>(items: readonly Item[], density = 0.5) {
    return items.filter(() => this.dice.chance(density));
  }

  /** Adds a constraint that `create` makes and the planted assignment satisfies, if a few tries find one. */
  addPlanted(name: string, create: () => Argument[]) {
    const variableCount = this.variables.length;
    for (let attempt = 0; attempt < 30; attempt++) {
      const callArguments = create();
      if (holds(name, callArguments)) return this.add(name, callArguments);
      this.variables.length = variableCount;
    }
  }

  add(name: string, callArguments: readonly Argument[]) {
    this.isPlanted &&= holds(name, callArguments);
    this.constraints.push(`constraint ${name}(${callArguments.map(textOf).join(", ")});`);
  }

  assignmentCount() {
    return this.variables.reduce(
      (count, { type, values }) => count * (type === "set" ? 2 ** values.length : values.length),
      1,
    );
  }

  /** Integers that are `wide` span the whole exact range while the constraints are posted, and are fenced in after. */
  text(wide: (variable: Variable) => boolean = () => false) {
    const fenced = this.variables.filter((variable) => variable.type === "int" && wide(variable));
    return [
      ...this.variables.map((each) => `var ${fenced.includes(each) ? EXACT_RANGE : typeOf(each)}: ${each.text};`),
      ...this.constraints,
      ...fenced.map(({ text, values }) => `constraint set_in(${text}, {${values}});`),
      "solve satisfy;",
    ].join("\n");
  }

  /** A variable, or nothing where a constant is due. */
  private operand(type: Variable["type"], create: () => Pick<Variable, "value" | "values">) {
    const { dice, style, variables } = this;
    if (dice.chance(style.constants)) return undefined;
    const existing = variables.filter((variable) => variable.type === type);
    if (existing.length > 0 && (variables.length >= style.mostVariables || dice.chance(style.repeats))) {
      return dice.pick(existing);
    }
    variables.push({ type, text: `${type[0]}${variables.length}`, ...create() });
    return variables.at(-1);
  }

  private newInteger(low: number, high: number) {
    const { dice, style } = this;
    const first = dice.between(low, Math.max(low, high - 2));
    let values = span(first, Math.min(high, first + dice.pick([0, 1, 1, 2, 2, 3, 3, 4, 5, 6])));
    const value = dice.pick(values);
    if (dice.chance(style.gaps)) values = values.filter((other) => other === value || dice.chance(0.6));
    if (!dice.chance(style.extremes)) return { values, value };
    if (!this.hasLongDomain && dice.chance(0.3)) {
      this.hasLongDomain = true;
      return { values: span(first - 33, first + 33), value };
    }
    const far = dice.pick([-1, 1]) * dice.pick(FAR_VALUES);
    values = membersOf(setOf([...(dice.chance(0.6) ? values.slice(0, 2) : []), ...span(far - 1, far + 1)]));
    return { values, value: dice.pick(values) };
  }
}

export function typeOf({ type, values }: Variable) {
  return type === "bool" ? type : `${type === "set" ? "set of " : ""}{${values}}`;
}

export function textOf(argument: Argument): string {
  return "text" in argument ? argument.text : `[${argument.map(textOf).join(", ")}]`;
}

/** Whether a constraint holds, by default in the planted assignment. */
export function holds(name: string, callArguments: readonly Argument[], valueOf = (operand: Operand) => operand.value) {
  const one = (index: number) => valueOf(callArguments[index] as Operand);
  const many = (index: number) => (callArguments[index] as Operand[]).map(valueOf);
  const sets = (index: number) => many(index).map((value) => (typeof value === "number" ? [[value, value]] : value));
  return truthOf(name)!({ arity: callArguments.length, integer: one, integers: many, set: one, sets } as Call);
}
