// Random small rosters with every kind of rule, in many spellings, and their costs computed without the solver.
import { type Dice, times } from "./dice.js";
import { type RosterOptions, SpelledCells } from "./spelled-cells.js";
import { constant, type Expression, list, type Shifts } from "./spelling.js";

export type { RosterOptions };

export interface SpelledRoster {
  /** FlatZinc. */
  readonly text: string;
  /** Every variable by name, with its value on a roster. */
  readonly variables: ReadonlyMap<string, Expression>;
  /** The best objective with these shifts, negated under `maximize`; 0 without one, and `Infinity` if forbidden. */
  readonly costOf: (shifts: Shifts) => number;
  /** Shifts that most of the hard rules were made to fit. */
  readonly planted: Shifts;
}

export function spelledRoster(dice: Dice, options: RosterOptions): SpelledRoster {
  return new Roster(dice, options).finish();
}

/** All `shifts ** (rows * days)` rosters. */
export function* allShifts({ rows, days, shifts }: RosterOptions): Generator<Shifts> {
  for (let code = 0; code < shifts ** (rows * days); code++) {
    yield times(rows, (row) => times(days, (day) => Math.floor(code / shifts ** (row * days + day)) % shifts));
  }
}

/** The lengths of the runs of `value`, with whether each touches an end. */
function runsOf(values: number[], value: number) {
  return values.flatMap((own, first) => {
    if (own !== value || values[first - 1] === value) return [];
    let span = 1;
    while (values[first + span] === value) span++;
    return [{ span, isCut: first === 0 || first + span === values.length }];
  });
}

class Roster extends SpelledCells {
  private readonly costs: Expression[] = [];

  constructor(dice: Dice, options: RosterOptions, hasObjective = options.hasObjective ?? dice.chance(0.85)) {
    super(dice, options);
    const { rows, ruleCount } = options;
    const hard = [this.forbidPattern, this.limitCount, this.limitMinutes, this.limitWindows, this.limitWeekends];
    hard.push(this.limitRuns, this.followAutomaton, this.limitCover, this.keepApart, this.followTable);
    const soft = [this.pricePattern, this.priceCount, this.priceCover, this.priceCover, this.priceRuns];
    times(ruleCount, () =>
      dice.pick(hasObjective && dice.chance(0.55) ? soft : hard).call(this, dice.between(0, rows - 1)),
    );
    if (options.hasResidue) times(dice.between(1, 2), () => this.addResidue(hasObjective));
  }

  finish(): SpelledRoster {
    const { dice, costs, rules } = this;
    let goal = "satisfy";
    let cost = constant(0);
    if (costs.length > 0) {
      const weights = costs.map(() => dice.between(1, 5));
      const total = (cost = this.sum(costs, weights, dice.between(-5, 5)));
      const spelling = dice.between(0, 3);
      goal = `minimize ${total.text}`;
      if (spelling === 1) {
        const scale = dice.between(1, 7);
        const gain = this.sum([total], [-scale], 3);
        cost = { ...gain, value: (shifts) => -gain.value(shifts) };
        goal = `maximize ${gain.text}`;
      } else if (spelling === 2) {
        const above = this.integer(total.lower, 1e6, total.value, dice.pick(["int", `${total.lower}..1000000`]));
        this.post("int_lin_le", "[1, -1]", list([total, above]), 0);
        goal = `minimize ${above.text}`;
      }
    }
    const constraints = dice.chance(0.5) ? dice.shuffled(this.constraints) : this.constraints;
    return {
      text: [...this.declarations, ...this.arrays, ...constraints, `solve ${this.annotation}${goal};`].join("\n"),
      variables: this.variables,
      costOf: (shifts) => (rules.every((rule) => rule(shifts)) ? cost.value(shifts) + 0 : Infinity),
      planted: this.planted,
    };
  }

  private anyShift() {
    return this.dice.between(0, this.options.shifts - 1);
  }

  private anyDay() {
    return this.dice.between(0, this.options.days - 1);
  }

  private along<Item>(item: (day: number) => Item) {
    return times(this.options.days, item);
  }

  private across<Item>(item: (row: number) => Item) {
    return times(this.options.rows, item);
  }

  /** Limits that the planted roster mostly keeps. */
  private limitNear(parts: Expression[], weights = parts.map(() => 1), step = 1) {
    const { dice } = this;
    const value = parts.reduce((sum, part, index) => sum + weights[index] * part.value(this.planted), 0);
    this.limit(parts, weights, value - step * dice.between(0, 2), value + step * dice.between(0, 2));
  }

  /** The windows of one to three days that show a random pattern. */
  private patternsOf(row: number) {
    const { dice } = this;
    const pattern = times(Math.min(this.options.days, dice.between(1, 3)), () => [this.anyShift(), dice.between(0, 3)]);
    const starts = times(this.options.days - pattern.length + 1, (day) => day).filter(() => dice.chance(0.7));
    return starts.map((start) =>
      pattern.map(([shift, mode], index) => {
        const flag = this.is(row, start + index, shift);
        return mode === 0 ? this.not(flag) : flag;
      }),
    );
  }

  private forbid(flags: Expression[]) {
    const holds = (all: Shifts) => flags.every((flag) => flag.value(all));
    if (holds(this.planted) && this.dice.chance(0.97)) return;
    this.rules.push((all) => !holds(all));
    const spelling = this.dice.between(0, 2);
    if (spelling === 0) this.post("bool_clause", "[]", list(flags));
    else if (spelling === 1) this.post("array_bool_and", list(flags), "false");
    else this.post("bool_lin_le", list(flags.map(() => 1)), list(flags), flags.length - 1);
  }

  private forbidPattern(row: number) {
    for (const flags of this.patternsOf(row)) this.forbid(flags);
  }

  private pricePattern(row: number) {
    for (const flags of this.patternsOf(row)) this.costs.push(this.breach(flags));
  }

  private keepApart() {
    const [first, second = first] = this.dice.shuffled(this.across((row) => row));
    const [day, shift] = [this.anyDay(), this.anyShift()];
    const pair = [first, second].map((row) => this.shift(row, day));
    if (this.dice.chance(0.6) || pair[0].value(this.planted) === pair[1].value(this.planted)) {
      return this.forbid([this.is(first, day, shift), this.is(second, day, shift)]);
    }
    this.rules.push((all) => all[first][day] !== all[second][day]);
    if (this.dice.chance(0.5)) this.post("fzn_all_different_int", list(pair));
    else this.post("int_ne", ...pair);
  }

  /** How many of some cells hold a shift. */
  private countOf(cells: [row: number, day: number][], shift: number) {
    const spelling = this.dice.between(0, 2);
    if (spelling === 0) return this.sum(cells.map((cell) => this.on(...cell, shift)));
    const count = this.integer(0, cells.length, (all) => cells.filter(([row, day]) => all[row][day] === shift).length);
    const values = list(cells.map((cell) => this.shift(...cell)));
    if (spelling === 1) this.post("fzn_count_eq", values, shift, count);
    else this.post("fzn_global_cardinality", values, list([shift]), list([count]));
    return count;
  }

  private limitCells(cells: [row: number, day: number][]) {
    if (this.dice.chance(0.6)) return this.limitNear([this.countOf(cells, this.anyShift())]);
    const cover = times(this.options.shifts, (shift) => shift).slice(this.dice.between(0, 1));
    const countsOf = (all: Shifts) =>
      cover.map((shift) => cells.filter(([row, day]) => all[row][day] === shift).length);
    const [least, most] = [-1, 1].map((sign) =>
      countsOf(this.planted).map((count) => count + sign * this.dice.between(0, 1)),
    );
    this.rules.push((all) => countsOf(all).every((count, index) => least[index] <= count && count <= most[index]));
    const values = cells.map((cell) => this.shift(...cell));
    this.post("fzn_global_cardinality_low_up", list(values), list(cover), list(least), list(most));
  }

  private limitCount(row: number) {
    this.limitCells(this.along((day) => [row, day]));
  }

  private limitCover() {
    const day = this.anyDay();
    this.limitCells(this.across((row) => [row, day]));
  }

  private priceCells(cells: [row: number, day: number][]) {
    const count = this.countOf(cells, this.anyShift());
    const amount = this.sum([count], [1], -this.dice.between(0, Math.ceil(cells.length / 2)));
    this.costs.push(this.dice.chance(0.3) ? this.excess(amount) : this.deviation(amount));
  }

  private priceCount(row: number) {
    this.priceCells(this.along((day): [number, number] => [row, day]).slice(this.dice.pick([0, 0, -2, -3])));
  }

  private priceCover() {
    const day = this.anyDay();
    this.priceCells(this.across((row) => [row, day]));
  }

  private limitMinutes(row: number) {
    const minutes = times(this.options.shifts, (shift) => (shift === 0 ? 0 : 120 * this.dice.between(2, 5)));
    if (this.dice.chance(0.5)) {
      const lengths = this.along((day) => this.element(this.sum([this.shift(row, day)], [1], 1), minutes));
      return this.limitNear(lengths, undefined, 250);
    }
    const cells = this.along((day): [number, number] => [row, day]);
    const counts = minutes.map((_, shift) => this.countOf(cells, shift));
    this.limitNear(counts, minutes, 250);
  }

  private limitWindows(row: number) {
    const works = this.along((day) => this.works(row, day));
    const width = this.dice.between(2, 4);
    for (let day = 0; day + width <= works.length; day++) this.limitNear(works.slice(day, day + width));
  }

  private limitWeekends(row: number) {
    const flags = times(Math.floor(this.options.days / 2), (week) => {
      const both = [0, 1].map((day) => this.works(row, 2 * week + day));
      const flag = this.integer(0, 1, (all) => Math.max(...both.map((works) => works.value(all))));
      const spelling = this.dice.between(0, 2);
      if (spelling === 0) this.post("int_max", ...both, flag);
      else if (spelling === 1) this.post("int_lin_le", "[1, 1, -2]", list([...both, flag]), 0);
      else for (const works of both) this.post("int_le", works, flag);
      return flag;
    });
    const worked = (all: Shifts) => flags.reduce((sum, flag) => sum + flag.value(all), 0);
    const most = worked(this.planted);
    this.rules.push((all) => worked(all) <= most);
    this.post("int_lin_le", list(flags.map(() => 1)), list(flags), most);
  }

  private followTable(row: number) {
    const { shifts, days } = this.options;
    const planted = this.planted[row];
    const isPlanted = (first: number, second: number) =>
      planted.some((own, day) => own === first && planted[day + 1] === second);
    const pairs = times(shifts ** 2, (code) => [code % shifts, Math.floor(code / shifts)]).filter(
      ([first, second]) => isPlanted(first, second) || this.dice.chance(0.6),
    );
    for (let day = 0; day + 1 < days; day++) {
      this.rules.push((all) =>
        pairs.some(([first, second]) => all[row][day] === first && all[row][day + 1] === second),
      );
      this.post("fzn_table_int", list([this.shift(row, day), this.shift(row, day + 1)]), list(pairs.flat()));
    }
  }

  /** Mostly the whole row, but also a part of it, after a history, backwards or with a day repeated. */
  private sequenceOf(item: (day: number) => Expression, history: () => number) {
    const { dice } = this;
    const whole = this.along(item);
    const past = times(dice.between(1, 3), () => constant(history()));
    const cut = dice.between(1, whole.length - 1);
    const odd = [[...past, ...whole], [...whole, ...past], whole.slice(0, cut), whole.slice(cut), whole.toReversed()];
    return dice.chance(0.6) ? whole : dice.pick([...odd, [...whole, whole[0]]]);
  }

  private runsAlong(row: number) {
    const byShift = this.dice.chance(0.5);
    const value = () => (byShift ? this.anyShift() : this.dice.between(0, 1));
    const sequence = this.sequenceOf((day) => (byShift ? this.shift(row, day) : this.works(row, day)), value);
    const listed = value();
    const runs = (all: Shifts) =>
      runsOf(
        sequence.map((item) => item.value(all)),
        listed,
      );
    return { sequence, listed, runs };
  }

  private limitRuns(row: number) {
    const { sequence, listed, runs } = this.runsAlong(row);
    const isOpen = this.dice.chance(0.5);
    const spans = runs(this.planted).map(({ span }) => span);
    const least = Math.min(2, sequence.length, ...spans);
    const most = Math.max(2, ...spans);
    this.rules.push((all) =>
      runs(all).every(({ span, isCut }) => span <= most && (span >= least || (isOpen && isCut))),
    );
    this.post(
      isOpen ? "fzn_stretch_path_open" : "fzn_stretch_path",
      list(sequence),
      list([listed]),
      list([least]),
      list([most]),
    );
  }

  private priceRuns(row: number) {
    const { sequence, listed, runs } = this.runsAlong(row);
    const [least, most, under, over] = [
      [1, 2],
      [2, 3],
      [0, 4],
      [0, 4],
    ].map(([low, high]) => this.dice.between(low, high));
    const price = ({ span }: { span: number }) => under * Math.max(0, least - span) + over * Math.max(0, span - most);
    const cost = this.integer(0, 4 * sequence.length, (all) => runs(all).reduce((sum, run) => sum + price(run), 0));
    this.post(
      "fzn_stretch_path_cost",
      list(sequence),
      ...[listed, least, most, under, over].map((item) => list([item])),
      cost,
    );
    this.costs.push(this.dice.chance(0.8) ? cost : this.sum([cost], [-1]));
  }

  private followAutomaton(row: number) {
    const { dice } = this;
    const { shifts } = this.options;
    const sequence = this.sequenceOf(
      (day) => this.sum([this.shift(row, day)], [1], 1),
      () => dice.between(1, shifts),
    );
    const targets = times(3 * shifts, () => dice.between(1, 3));
    const endOf = (all: Shifts) =>
      sequence.reduce((state, item) => state && targets[(state - 1) * shifts + item.value(all) - 1], 1);
    const dead = dice.between(0, targets.length - 1);
    const [live] = targets.splice(dead, 1, 0);
    if (endOf(this.planted) === 0) targets[dead] = live;
    const finals = [...new Set([endOf(this.planted), dice.between(1, 3)])];
    this.rules.push((all) => finals.includes(endOf(all)));
    this.post("fzn_regular", list(sequence), 3, shifts, list(targets), 1, `{${finals}}`);
  }

  /** Fairness by a maximum, in two spellings, or a product of two counts. */
  private addResidue(isPriced: boolean) {
    const { dice } = this;
    const { days } = this.options;
    const loads = [...this.across((row) => row), 0].map((row) =>
      this.countOf(
        this.along((day) => [row, day]),
        this.anyShift(),
      ),
    );
    const spelling = dice.between(0, 2);
    const values = (all: Shifts) => loads.map((load) => load.value(all));
    const worst =
      spelling === 0
        ? this.integer(0, days ** 2, (all) => values(all)[0] * values(all)[1])
        : this.integer(0, days, (all) => Math.max(...values(all)));
    if (spelling === 0) this.post("int_times", loads[0], loads[1], worst);
    else if (spelling === 1) this.post("array_int_maximum", worst, list(loads));
    else for (const load of loads) this.post("int_le", load, worst);
    if (isPriced && dice.chance(0.7))
      this.costs.push(spelling < 2 && dice.chance(0.3) ? this.sum([worst], [-1]) : worst);
    else {
      const most = worst.value(this.planted);
      this.rules.push((all) => worst.value(all) <= most);
      this.post("int_le", worst, most);
    }
  }
}
