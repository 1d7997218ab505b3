// The cells of a random roster in one of several encodings, and the simplest things that rules say of a cell.
import { type Dice, times } from "./dice.js";
import { type Expression, list, type Shifts, Spelling } from "./spelling.js";

export const ENCODINGS = ["integers", "booleans", "binary", "twins", "roles"] as const;

export interface RosterOptions {
  readonly rows: number;
  readonly days: number;
  /** With shift 0, the day off. */
  readonly shifts: number;
  readonly ruleCount: number;
  /** Chosen at random where absent. */
  readonly encoding?: (typeof ENCODINGS)[number];
  readonly isAnnotated?: boolean;
  readonly hasObjective?: boolean;
  /** Adds rules that no structure can hold. */
  readonly hasResidue?: boolean;
}

export class SpelledCells extends Spelling {
  protected readonly planted: number[][];
  protected readonly arrays: string[] = [];
  protected annotation = "";
  private readonly encoding: (typeof ENCODINGS)[number];
  private readonly known = new Map<string, Expression>();

  constructor(
    dice: Dice,
    protected readonly options: RosterOptions,
  ) {
    super(dice);
    const { rows, days, shifts } = options;
    this.planted = times(rows, () => times(days, () => dice.between(0, shifts - 1)));
    this.encoding = options.encoding ?? dice.pick(ENCODINGS.filter((name) => name !== "roles" || shifts > 2));
    this.declareCells();
  }

  private declareCells() {
    const { dice, encoding, options } = this;
    const { rows, days, shifts, isAnnotated = dice.chance(0.3) } = options;
    const isTransposed = dice.chance(0.5);
    const output = (name: string, type: string, depth: number, entry: (row: number, day: number) => Expression[]) => {
      const extents = [...(isTransposed ? [days, rows] : [rows, days]), ...(depth > 0 ? [depth] : [])];
      const terms = times(extents[0], (outer) =>
        times(extents[1], (inner) => (isTransposed ? entry(inner, outer) : entry(outer, inner))),
      ).flat(2);
      const shape = `output_array([${extents.map((extent) => `1..${extent}`)}])`;
      this.arrays.push(`array [1..${terms.length}] of var ${type}: ${name} :: ${shape} = ${list(terms)};`);
      const axes = isTransposed ? "2, 1" : "1, 2";
      if (isAnnotated) this.annotation ||= `:: fzn_roster_grid(${name}, ${list(extents)}, ${axes}) `;
    };
    const decision = (key: string, create: () => Expression) => this.known.set(key, create()).get(key)!;
    if (encoding === "booleans") {
      output("y", "bool", shifts, (row, day) => {
        const flags = times(shifts, (shift) =>
          decision(`is ${row} ${day} ${shift}`, () => this.boolean((all) => all[row][day] === shift)),
        );
        this.post("bool_lin_eq", list(flags.map(() => 1)), list(flags), 1);
        return flags;
      });
    } else if (encoding === "binary") {
      output("y", "int", shifts - 1, (row, day) => {
        const numbers = times(shifts - 1, (index) =>
          decision(`on ${row} ${day} ${index + 1}`, () =>
            this.integer(0, 1, (all) => Number(all[row][day] === index + 1)),
          ),
        );
        this.post("int_lin_le", list(numbers.map(() => 1)), list(numbers), 1);
        return numbers;
      });
    } else if (encoding === "roles") {
      output("works", "bool", 0, (row, day) => [
        this.not(decision(`is ${row} ${day} 0`, () => this.boolean((all) => all[row][day] === 0))),
      ]);
      const role = (row: number, day: number) => {
        const own = decision(`role ${row} ${day}`, () => this.integer(1, shifts - 1, (all) => all[row][day] || 1));
        const isFirst = this.flag("int_eq", [own, 1], (all) => all[row][day] <= 1, true);
        this.post("bool_clause", list([isFirst]), list([this.is(row, day, 0)]));
        return [own];
      };
      output("role", "int", 0, role);
    } else {
      const cell = (row: number, day: number) => {
        const shift = this.planted[row][day];
        if (!dice.chance(0.08)) return this.integer(0, shifts - 1, (all) => all[row][day]);
        this.rules.push((all) => all[row][day] === shift);
        return this.integer(shift, shift, (all) => all[row][day]);
      };
      output("x", "int", 0, (row, day) => [decision(`shift ${row} ${day}`, () => cell(row, day))]);
      if (encoding === "integers") return;
      const twin = (row: number, day: number) => {
        const kind = this.integer(1, 2, (all) => 1 + Number(all[row][day] > 0));
        const isOff = this.is(row, day, 0);
        this.post("int_eq_reif", kind, 1, isOff);
        return [decision(`works ${row} ${day}`, () => this.sum([kind], [1], -1))];
      };
      if (dice.chance(0.5)) output("works", "int", 0, twin);
      else times(rows, (row) => times(days, (day) => twin(row, day)));
    }
  }

  protected shared(key: string, create: () => Expression) {
    if (!this.known.has(key)) this.known.set(key, create());
    return this.known.get(key)!;
  }

  /** A Boolean. */
  protected is(row: number, day: number, shift: number): Expression {
    const holds = (all: Shifts) => all[row][day] === shift;
    return this.shared(`is ${row} ${day} ${shift}`, () => {
      if (this.encoding === "binary") return this.flag("int_eq", [this.on(row, day, shift), 1], holds);
      if (this.encoding !== "roles") return this.flag("int_eq", [this.shift(row, day), shift], holds);
      const role = this.known.get(`role ${row} ${day}`)!;
      const hasRole = this.flag("int_eq", [role, shift], (all) => role.value(all) === shift);
      return this.all([this.not(this.is(row, day, 0)), hasRole]);
    });
  }

  /** The same as 0 or 1. */
  protected on(row: number, day: number, shift: number): Expression {
    return this.shared(`on ${row} ${day} ${shift}`, () =>
      this.encoding === "binary" ? this.sum([this.works(row, day)], [-1], 1) : this.number(this.is(row, day, shift)),
    );
  }

  protected works(row: number, day: number): Expression {
    return this.shared(`works ${row} ${day}`, () =>
      this.encoding === "binary"
        ? this.sum(this.working(row, day), undefined, 0, [0, 1])
        : this.number(this.not(this.is(row, day, 0))),
    );
  }

  protected shift(row: number, day: number): Expression {
    const { shifts } = this.options;
    const weights = times(shifts - 1, (index) => index + 1);
    return this.shared(`shift ${row} ${day}`, () => this.sum(this.working(row, day), weights, 0, [0, shifts - 1]));
  }

  protected working(row: number, day: number) {
    return times(this.options.shifts - 1, (index) => this.on(row, day, index + 1));
  }
}
