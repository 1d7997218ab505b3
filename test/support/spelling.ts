// FlatZinc for the usual expressions of a model, each in several spellings, beside what it means in plain code.
import type { Dice } from "./dice.js";

/** The shift of each person on each day. */
export type Shifts = readonly (readonly number[])[];

/** A variable or a constant. The value of a slack or a flag is its best. */
export interface Expression {
  readonly text: string;
  readonly lower: number;
  readonly upper: number;
  readonly value: (shifts: Shifts) => number;
}

export const list = (items: readonly (Expression | number)[]) =>
  `[${items.map((item) => (typeof item === "number" ? item : item.text)).join(", ")}]`;

export const constant = (value: number): Expression => ({
  text: String(value),
  lower: value,
  upper: value,
  value: () => value,
});

export class Spelling {
  readonly declarations: string[] = [];
  readonly constraints: string[] = [];
  readonly variables = new Map<string, Expression>();
  /** What the hard constraints mean. */
  readonly rules: ((shifts: Shifts) => boolean)[] = [];

  constructor(readonly dice: Dice) {}

  integer(lower: number, upper: number, value: Expression["value"], type = `${lower}..${upper}`) {
    const variable = { text: `v${this.variables.size}`, lower, upper, value };
    this.declarations.push(`var ${type}: ${variable.text};`);
    this.variables.set(variable.text, variable);
    return variable;
  }

  boolean(value: (shifts: Shifts) => boolean) {
    return this.integer(0, 1, (shifts) => Number(value(shifts)), "bool");
  }

  post(name: string, ...callArguments: (Expression | number | string)[]) {
    const texts = callArguments.map((argument) => (typeof argument === "object" ? argument.text : argument));
    this.constraints.push(`constraint ${name}(${texts.join(", ")});`);
  }

  /** A Boolean for a constraint. One that is only wanted true may be half reified. */
  flag(
    name: string,
    callArguments: (Expression | number | string)[],
    value: (shifts: Shifts) => boolean,
    isWanted = false,
  ) {
    const flag = this.boolean(value);
    this.post(`${name}_${isWanted && this.dice.chance(0.5) ? "imp" : "reif"}`, ...callArguments, flag);
    return flag;
  }

  number(flag: Expression) {
    const number = this.integer(0, 1, flag.value);
    this.post("bool2int", flag, number);
    return number;
  }

  not(flag: Expression) {
    const opposite = this.boolean((shifts) => !flag.value(shifts));
    this.post("bool_not", flag, opposite);
    return opposite;
  }

  all(flags: Expression[]) {
    const result = this.boolean((shifts) => flags.every((flag) => flag.value(shifts)));
    this.post("array_bool_and", list(flags), result);
    return result;
  }

  any(flags: Expression[]) {
    const result = this.boolean((shifts) => flags.some((flag) => flag.value(shifts)));
    if (this.dice.chance(0.5)) this.post("array_bool_or", list(flags), result);
    else this.post("bool_clause_reif", list(flags), "[]", result);
    return result;
  }

  /** 1 if all the flags hold, for use where 0 is better: it may be a variable that is only pushed up. */
  breach(flags: Expression[]) {
    const holds = (shifts: Shifts) => flags.every((flag) => flag.value(shifts));
    const spelling = this.dice.between(0, 4);
    if (spelling === 0) return this.number(this.all(flags));
    if (spelling === 1) {
      const raised = this.boolean(holds);
      this.post("bool_clause", list([raised]), list(flags));
      return this.number(raised);
    }
    if (spelling === 2) {
      const kept = this.flag("bool_clause", ["[]", list(flags)], (shifts) => !holds(shifts), true);
      return this.sum([this.number(kept)], [-1], 1);
    }
    const raised = this.integer(0, 1, (shifts) => Number(holds(shifts)));
    if (spelling === 3) this.post("bool_clause", list([this.flag("int_eq", [raised, 1], holds, true)]), list(flags));
    else {
      const numbers = flags.map((flag) => this.number(flag));
      this.post("int_lin_le", list([...flags.map(() => 1), -1]), list([...numbers, raised]), flags.length - 1);
    }
    return raised;
  }

  sum(parts: Expression[], weights = parts.map(() => 1), offset = 0, domain?: [number, number]) {
    const total = (pick: (part: Expression, weight: number) => number) =>
      parts.reduce((sum, part, index) => sum + weights[index] * pick(part, weights[index]), offset);
    const [lower, upper] = domain ?? [
      total((part, weight) => (weight > 0 ? part.lower : part.upper)),
      total((part, weight) => (weight > 0 ? part.upper : part.lower)),
    ];
    const sum = this.integer(lower, upper, (shifts) => total((part) => part.value(shifts)));
    this.post("int_lin_eq", list([...weights, -1]), list([...parts, sum]), -offset);
    return sum;
  }

  /** Requires the sum to lie in `least..most`. */
  limit(parts: Expression[], weights: number[], least: number, most: number) {
    const value = (shifts: Shifts) => parts.reduce((sum, part, index) => sum + weights[index] * part.value(shifts), 0);
    this.rules.push((shifts) => least <= value(shifts) && value(shifts) <= most);
    const spelling = this.dice.between(0, 2);
    if (spelling === 0) this.sum(parts, weights, 0, [least, most]);
    else if (spelling === 1) this.post("set_in", this.sum(parts, weights), `${least}..${most}`);
    else {
      this.post("int_lin_le", list(weights.map((weight) => 2 * weight)), list(parts), 2 * most + 1);
      this.post("int_lin_le", list(weights.map((weight) => -weight)), list(parts), -least);
    }
  }

  /** `max(0, amount)`, for use where less is better. */
  excess(amount: Expression) {
    const positive = (shifts: Shifts) => amount.value(shifts) > 0;
    const excess = this.integer(0, Math.max(1, amount.upper), (shifts) => Math.max(0, amount.value(shifts)));
    const spelling = this.dice.between(0, 4);
    if (spelling === 0) this.post("int_max", 0, amount, excess);
    else if (spelling === 1) this.post("int_lin_le", "[1, -1]", list([amount, excess]), 0);
    else if (spelling === 2) {
      const spare = this.integer(0, Math.max(1, -amount.lower), (shifts) => Math.max(0, -amount.value(shifts)));
      this.post("int_lin_eq", "[1, -1, 1]", list([amount, excess, spare]), 0);
    } else {
      const condition = this.flag("int_lt", [0, amount], positive);
      const isAmount = this.flag("int_eq", [excess, amount], (shifts) => amount.value(shifts) >= 0, true);
      this.post("bool_clause", list([isAmount]), list([condition]));
      if (spelling === 4) return excess;
      const isZero = this.flag("int_eq", [excess, 0], (shifts) => !positive(shifts), true);
      this.post("array_bool_or", list([isZero, condition]), "true");
    }
    return excess;
  }

  /** A price for an amount's being other than 0. */
  deviation(amount: Expression) {
    const { dice } = this;
    const far = Math.max(-amount.lower, amount.upper);
    const spelling = dice.between(0, 4);
    if (spelling === 0) {
      const size = this.integer(0, far, (shifts) => Math.abs(amount.value(shifts)));
      this.post("int_abs", amount, size);
      return size;
    }
    if (spelling === 1) {
      const square = this.integer(0, far ** 2, (shifts) => amount.value(shifts) ** 2);
      if (dice.chance(0.5)) this.post("int_times", amount, amount, square);
      else this.post("int_pow_fixed", amount, 2, square);
      return square;
    }
    if (spelling === 2) {
      const prices = Array.from({ length: amount.upper - amount.lower + 1 }, () => dice.between(-2, 6));
      return this.element(this.sum([amount], [1], 1 - amount.lower), prices);
    }
    if (spelling === 3) return this.sum([this.excess(amount), this.excess(this.sum([amount], [-1]))], [1, 3]);
    const under = this.integer(0, far + 1, (shifts) => Math.max(0, -amount.value(shifts)));
    const over = this.integer(0, far + 1, (shifts) => Math.max(0, amount.value(shifts)));
    this.post("int_lin_eq", "[1, 1, -1]", list([amount, under, over]), 0);
    return this.sum([under, over], [dice.between(1, 5), dice.between(1, 5)]);
  }

  element(index: Expression, values: number[]) {
    const element = this.integer(Math.min(...values), Math.max(...values), (shifts) => values[index.value(shifts) - 1]);
    this.post("array_int_element", index, list(values), element);
    return element;
  }
}
