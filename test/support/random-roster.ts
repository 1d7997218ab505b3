import { type Dice, times } from "./dice.js";
import { Draft, integer, type Operand, set, span, type Variable } from "./draft.js";

export interface RosterSize {
  readonly rows: number;
  readonly days: number;
  readonly shifts: number;
}

/**
 * A roster in the FlatZinc that MiniZinc gives for real ones: stretch constraints on each row or round all rows, on
 * the shifts and on "working", with cover, counts, minutes and penalties. Every helper is a function of the shifts.
 */
export function randomRoster(dice: Dice, size: RosterSize) {
  return new Roster(dice, size).draft;
}

class Roster {
  readonly draft: Draft;
  private readonly shifts: number[];

  constructor(
    private readonly dice: Dice,
    { rows, days, shifts }: RosterSize,
  ) {
    this.draft = new Draft(dice, { constants: 0, repeats: 1, mostVariables: 0, gaps: 0, extremes: 0 });
    const first = dice.between(0, 1);
    this.shifts = span(first, first + shifts - 1);
    let shift = dice.pick(this.shifts);
    const cell = () => {
      if (dice.chance(0.45)) shift = dice.pick(this.shifts);
      return this.variable("int", dice.chance(0.08) ? [shift] : this.shifts, shift);
    };
    const cyclic = dice.chance(0.4);
    const grid = times(rows, () => {
      const row = times(days, cell);
      if (!cyclic) this.constrainSequence(row);
      if (dice.chance(0.3)) this.limitMinutes(row);
      if (dice.chance(0.3)) this.cover(row);
      return row;
    });
    if (cyclic) this.constrainSequence(grid.flat(), "circuit");
    const covered = dice.pick([1, 1, 0.6]);
    const style = dice.between(0, 3);
    for (let day = 0; day < days; day++) {
      const column = grid.map((row) => row[day]);
      if (dice.chance(covered)) this.cover(column, dice.chance(0.8) ? style : undefined);
    }
  }

  private variable(type: "int" | "bool", values: number[], value: number) {
    const { variables } = this.draft;
    variables.push({ type, text: `${type[0]}${variables.length}`, values, value });
    return variables[variables.length - 1];
  }

  /** Mostly one that the planted roster satisfies. */
  private add(name: string, create: Parameters<Draft["addPlanted"]>[1]) {
    if (this.dice.chance(0.04)) this.draft.add(name, create());
    else this.draft.addPlanted(name, create);
  }

  private indicator(cell: Variable, relation: "eq" | "ne", shift: number) {
    const value = Number((cell.value === shift) === (relation === "eq"));
    const [holds, number] = [this.variable("bool", [0, 1], value), this.variable("int", [0, 1], value)];
    this.draft.add(`int_${relation}_reif`, [cell, integer(shift), holds]);
    this.draft.add("bool2int", [holds, number]);
    return number;
  }

  private constrainSequence(row: Variable[], shape = this.dice.pick(["path", "path_open", "circuit"])) {
    const { dice, draft, shifts } = this;
    const limits = (count: number) => {
      const least = times(count, () => dice.pick([0, 1, 1, 2, 2, 2, 3]));
      const most = least.map((minimum) => minimum + dice.pick([0, 1, 1, 2, 2, 3, 1000]));
      return [least.map(integer), most.map(integer)];
    };
    const listed = dice.chance(0.7) ? shifts : [...new Set([dice.pick(shifts), dice.pick(shifts)])];
    const next = () => (dice.chance(0.5) ? [listed.map(() => set(draft.subset(shifts, 0.75)))] : []);
    if (dice.chance(0.8)) {
      this.add(`fzn_stretch_${shape}`, () => [row, listed.map(integer), ...limits(listed.length), ...next()]);
    }
    const rest = dice.pick([shifts[0], shifts.at(-1)!]);
    if (shape !== "path_open" && dice.chance(0.5)) {
      const parts = [set(shifts.filter((shift) => shift !== rest)), ...draft.subset([set([rest])])];
      this.add(`fzn_stretch_${shape}_partition`, () => [row, parts, ...limits(parts.length)]);
    } else if (dice.chance(0.5)) {
      const working = row.map((cell) => this.indicator(cell, "ne", rest));
      this.add(`fzn_stretch_${shape}`, () => [working, [integer(0), integer(1)], ...limits(2)]);
    }
  }

  private cover(cells: Variable[], style = this.dice.between(0, 3)) {
    const { dice, shifts } = this;
    const countOf = (shift: number) => cells.filter(({ value }) => value === shift).length;
    const near = (shift: number, slack: number): Operand => integer(countOf(shift) + dice.pick([0, 0, slack]));
    const listed = dice.chance(0.7) ? shifts : shifts.slice(1);
    const shift = dice.pick(shifts);
    if (style === 0) {
      const counts = listed.map((value) => integer(countOf(value)));
      this.add("fzn_global_cardinality", () => [cells, listed.map(integer), counts]);
    } else if (style === 1) {
      const limits = [-1, 1].map((slack) => listed.map((value) => near(value, slack)));
      this.add("fzn_global_cardinality_low_up", () => [cells, listed.map(integer), ...limits]);
    } else if (style === 2) {
      const name = `fzn_count_${dice.pick(["eq", "eq", "leq", "geq"])}`;
      this.add(name, () => [cells, integer(shift), near(shift, dice.pick([-1, 1]))]);
    } else {
      this.penalise(cells, shift, countOf(shift));
    }
  }

  /** `max(0, ±(present - wanted))`. */
  private penalise(cells: Variable[], shift: number, count: number) {
    const { dice, draft } = this;
    const present = this.variable("int", span(0, cells.length), count);
    if (dice.chance(0.5)) {
      draft.add("fzn_count_eq", [cells, integer(shift), present]);
    } else {
      const indicators = cells.map((cell) => this.indicator(cell, "eq", shift));
      draft.add("int_lin_eq", [[...cells.map(() => integer(1)), integer(-1)], [...indicators, present], integer(0)]);
    }
    const wanted = dice.between(0, cells.length);
    for (const sign of [1, -1]) {
      const differences = present.values
        .map((value) => sign * (value - wanted) + 0)
        .sort((left, right) => left - right);
      const difference = this.variable("int", differences, sign * (count - wanted) + 0);
      const penalty = this.variable("int", span(0, cells.length), Math.max(0, sign * (count - wanted)));
      draft.add("int_lin_eq", [[integer(sign), integer(-1)], [present, difference], integer(sign * wanted)]);
      draft.add("int_max", [integer(0), difference, penalty]);
    }
  }

  private limitMinutes(row: Variable[]) {
    const { dice, draft, shifts } = this;
    const table = shifts.map(() => dice.pick([0, 4, 6, 8]));
    const lengths = [...new Set(table)].sort();
    const minutes = row.map((cell) => {
      const position = (cell.value as number) - shifts[0];
      const index = shifts[0] === 1 ? cell : this.variable("int", span(1, shifts.length), position + 1);
      if (index !== cell) draft.add("int_lin_eq", [[integer(1), integer(-1)], [cell, index], integer(-1)]);
      const length = this.variable("int", lengths, table[position]);
      draft.add("array_int_element", [index, table.map(integer), length]);
      return length;
    });
    const total = minutes.reduce((sum, { value }) => sum + (value as number), 0);
    for (const sign of [1, -1]) {
      draft.add("int_lin_le", [minutes.map(() => integer(sign)), minutes, integer(sign * total + dice.between(0, 6))]);
    }
  }
}
