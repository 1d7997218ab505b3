// Small rosters in FlatZinc, each in several spellings.
import type { Random } from "../../src/support/random.js";

export const range = (length: number) => Array.from({ length }, (_, index) => index);

/** Collects FlatZinc, with helpers that define a variable as MiniZinc would. */
class Text {
  private readonly declarations: string[] = [];
  private readonly constraints: string[] = [];

  variable(domain: string) {
    const name = `v${this.declarations.length}`;
    this.declarations.push(`var ${domain}: ${name};`);
    return name;
  }

  grid(rows: number, positions: number, domain: string) {
    const cells = range(rows).map(() => range(positions).map(() => this.variable(domain)));
    const shape = `[1..${rows}, 1..${positions}]`;
    this.declarations.push(`array [1..${rows * positions}] of var int: x :: output_array(${shape}) = [${cells}];`);
    return cells;
  }

  post(name: string, ...parameters: unknown[]) {
    this.constraints.push(
      `constraint ${name}(${parameters.map((each) => (Array.isArray(each) ? `[${each}]` : each))});`,
    );
  }

  define(domain: string, name: string, ...parameters: unknown[]) {
    const result = this.variable(domain);
    this.post(name, ...parameters, result);
    return result;
  }

  /** 1 if the comparison with a value holds, else 0. */
  indicator(cell: string, comparison: "eq" | "ne", value: number) {
    return this.define("0..1", "bool2int", this.define("bool", `int_${comparison}_reif`, cell, value));
  }

  solve(goal: string) {
    const arraysLast = this.declarations.toSorted(
      (a, b) => Number(a.startsWith("array")) - Number(b.startsWith("array")),
    );
    return [...arraysLast, ...this.constraints, `solve ${goal};`].join("\n");
  }
}

export const COUNT_SPELLINGS = ["cardinality", "ranged cardinality", "sums", "slack"] as const;
export type CountSpelling = (typeof COUNT_SPELLINGS)[number];

/** Value `index + 1` stands in from `counts[index]` to `spare` more of the cells. */
function limitCounts(text: Text, cells: string[], counts: number[], spare: number, spelling: CountSpelling) {
  const values = counts.map((_, index) => index + 1);
  const most = counts.map((count) => count + spare);
  if (spelling === "ranged cardinality") return text.post("fzn_global_cardinality_low_up", cells, values, counts, most);
  if (spelling === "cardinality") {
    const totals = counts.map((count) => (spare === 0 ? count : text.variable(`${count}..${count + spare}`)));
    return text.post("fzn_global_cardinality", cells, values, totals);
  }
  counts.forEach((count, index) => {
    const terms = cells.map((cell) => text.indicator(cell, "eq", index + 1));
    const times = (factor: number) => terms.map(() => factor);
    if (spelling === "slack")
      return text.post("int_lin_eq", [...times(1), -1], [...terms, text.variable(`0..${spare}`)], count);
    text.post("int_lin_le", times(-1), terms, -count);
    text.post("int_lin_le", times(1), terms, count + spare);
  });
}

export interface Rotation {
  weeks: number;
  /** For each day, how many of the weeks hold each of the first values, and how many more may. */
  cover: number[][];
  spare?: number;
  spelling?: CountSpelling;
  lmin: number[];
  lmax: number[];
  next: string[];
  /** The limits on stretches of any value but the last, stated on the values or on a 0/1 sequence. */
  work?: { lmin: number; lmax: number; onIndicators: boolean };
}

export function rotation({ weeks, cover, spare = 0, spelling = "cardinality", lmin, lmax, next, work }: Rotation) {
  const text = new Text();
  const off = lmin.length;
  const plan = text.grid(weeks, cover.length, `1..${off}`);
  const x = plan.flat();
  text.post(
    "stretch_circuit",
    x,
    range(off).map((value) => value + 1),
    lmin,
    lmax,
    next,
  );
  if (work?.onIndicators)
    text.post(
      "stretch_circuit",
      x.map((cell) => text.indicator(cell, "ne", off)),
      [1],
      [work.lmin],
      [work.lmax],
    );
  else if (work) text.post("stretch_circuit_partition", x, [`1..${off - 1}`], [work.lmin], [work.lmax]);
  cover.forEach((counts, day) =>
    limitCounts(
      text,
      plan.map((week) => week[day]),
      counts,
      spare,
      spelling,
    ),
  );
  return text.solve("satisfy");
}

/** Lines that make products 1 to 4 in long runs, or idle at 0. The demands leave little of their time spare. */
export function campaigns(lines: number, periods: number, spelling: CountSpelling) {
  const text = new Text();
  const x = text.grid(lines, periods, "0..4");
  for (const line of x) text.post("stretch_path", line, [1, 2, 3, 4], [5, 7, 4, 6], [6, 9, 7, 8]);
  const demands = [0.4, 0.25, 0.2, 0.1].map((part) => Math.floor(part * lines * periods));
  limitCounts(text, x.flat(), demands, Math.floor(0.05 * lines * periods), spelling);
  return text.solve("satisfy");
}

export interface Ward {
  rows: number;
  days: number;
  /** The cost is the sum of the penalties, at least that sum, or that sum negated, scaled and maximised. */
  goal?: "sum" | "at least" | "scaled";
  /** Adds the most shifts 2 of anyone to the cost. */
  fair?: boolean;
}

/** Rows of shifts 1 and 2 or rest, with a penalty for each person too few or too many on a shift. */
export function ward(random: Random, { rows, days, goal = "sum", fair = false }: Ward) {
  const text = new Text();
  const x = text.grid(rows, days, "0..2");
  for (const row of x) text.post("stretch_path", row, [0, 1, 2], [2, 2, 2], [3, 3, 3]);
  const penalties = range(2 * days).map((id) => {
    const count = text.define(
      `0..${rows}`,
      "fzn_count_eq",
      x.map((row) => row[id >> 1]),
      1 + (id % 2),
    );
    const gap = text.define(`-${rows}..${rows}`, "int_plus", count, -random.below(1 + (rows >> 1)));
    return text.define(`0..${rows}`, "int_abs", gap);
  });
  if (fair) {
    const [most, counts] = [
      text.variable(`0..${days}`),
      x.map((row) => text.define(`0..${days}`, "fzn_count_eq", row, 2)),
    ];
    text.post("array_int_maximum", most, counts);
    penalties.push(most);
  }
  const scale = goal === "scaled" ? -1000 : 1;
  const weights = penalties.map(() => scale * (1 + random.below(9)));
  const cost = text.variable(goal === "scaled" ? "-100000000..0" : "0..100000");
  text.post(goal === "at least" ? "int_lin_le" : "int_lin_eq", [...weights, -1], [...penalties, cost], 0);
  return text.solve(`${goal === "scaled" ? "maximize" : "minimize"} ${cost}`);
}
