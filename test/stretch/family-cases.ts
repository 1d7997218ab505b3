// Random small calls of every form of the family, and their solutions by brute force.
import fc from "fast-check";
import { setOf } from "../../src/support/integer-set.js";
import { truthOf } from "../../src/verify/truths.js";

export const scale = Number(process.env.TEST_SCALE ?? 1);

/** A constant, or the index of a variable. */
export type Operand = number | { variable: number };

/** One FlatZinc argument, with the type that MiniZinc gives it. A `value` is of the sequence's type. */
export type Argument =
  | { type: "value" | "int" | "bool"; items: Operand[] }
  | { type: "set"; items: number[][] }
  | { type: "table"; items: number[]; rows: number }
  | { type: "scalar"; item: Operand };

export const contexts = ["root", "reified", "implied", "negated"] as const;
export type Context = (typeof contexts)[number];

export interface FamilyCase {
  /** Without `fzn_`. */
  name: string;
  arguments: Argument[];
  context: Context;
  /** The last one is the control variable, in the contexts that have one. */
  variables: { type: "value" | "int" | "bool"; domain: number[] }[];
  valueType: keyof typeof pools;
}

const pools = {
  int: [1, 2, 3, 4],
  negative: [-2, -1, 0, 1],
  sparse: [-1_000_000, 0, 7, 1_000_000],
  enum: [1, 2, 3, 4],
  bool: [0, 1],
};
const HUGE = 1_000_000_000;
const MOST_ASSIGNMENTS = 150;

/** Each form's FlatZinc name and arguments. */
export const forms = {
  path: "stretch_path x val lmin lmax",
  "path with next": "stretch_path x val lmin lmax next",
  "open path": "stretch_path_open x val lmin lmax",
  "open path with next": "stretch_path_open x val lmin lmax next",
  circuit: "stretch_circuit x val lmin lmax",
  "circuit with next": "stretch_circuit x val lmin lmax next",
  "path partition": "stretch_path_partition x parts lmin lmax",
  "circuit partition": "stretch_circuit_partition x parts lmin lmax",
  JaCoP: "stretch val lmin lmax x",
  "forced shifts": "forced_shift_stretch x val lmin lmax next occurs",
  pattern: "pattern x width rows",
  "variable path": "stretch_path_var x someVal someLmin someLmax",
  "variable circuit": "stretch_circuit_var x someVal someLmin someLmax",
  spans: "stretch_path_spans x val spans spans",
  "parts with next": "stretch_path x parts lmin lmax next",
  "circuit of parts with next": "stretch_circuit x parts lmin lmax next",
  history: "stretch_path_after past x val lmin lmax",
  "history with next": "stretch_path_after past x val lmin lmax next",
  "history of parts": "stretch_path_after past x parts lmin lmax",
  "priced path": "stretch_path_cost x val lmin lmax weights weights cost",
  "priced open path": "stretch_path_open_cost x parts lmin lmax weights weights cost",
  "priced circuit": "stretch_circuit_cost x val lmin lmax weights weights cost",
  "priced history": "stretch_path_after_cost past x val lmin lmax weights weights cost",
  "path with a table": "stretch_path_cost x parts price cost",
  "open path with a table": "stretch_path_open_cost x val price cost",
  "circuit with a table": "stretch_circuit_cost x val price cost",
  "history with a table": "stretch_path_after_cost past x parts price cost",
};
export type Form = keyof typeof forms;
export const allForms = Object.keys(forms) as Form[];

export interface CaseOptions {
  /** No variable stands twice. */
  distinct?: boolean;
  longest?: number;
  mostAssignments?: number;
}

export function familyCase(form: Form, context: Context, options: CaseOptions = {}): fc.Arbitrary<FamilyCase> {
  const { distinct = false, longest = 7, mostAssignments = MOST_ASSIGNMENTS } = options;
  return fc.noShrink(fc.noBias(fc.gen())).map((draw) => {
    const integer = (min: number, max: number) => draw(fc.integer, { min, max });
    const oneIn = (odds: number) => integer(1, odds) === 1;
    const pick = <Item>(items: readonly Item[]) => items[integer(0, items.length - 1)];
    const some = (items: number[], minLength = 1) => draw(fc.shuffledSubarray, items, { minLength }) as number[];
    const times = <Item>(length: number, item: (index: number) => Item) => Array.from({ length }, (_, at) => item(at));
    const ascending = (items: number[]) => items.toSorted((left, right) => left - right);

    const [name, ...parameters] = forms[form].split(" ");
    const valueType = pick(Object.keys(pools) as (keyof typeof pools)[]);
    const pool = pools[valueType];
    const variables: FamilyCase["variables"] = [];
    let budget = mostAssignments / 8;
    const variable = (type: "value" | "int" | "bool", domain: number[]): Operand => {
      const affordable = domain.slice(0, Math.max(type === "bool" ? 2 : 1, budget));
      budget /= affordable.length;
      return { variable: variables.push({ type, domain: ascending(affordable) }) - 1 };
    };

    const isCut = /open|after/.test(name);
    const length = integer(isCut && oneIn(4) ? 0 : 1, longest);
    const val = oneIn(3) ? pool.slice(0, integer(1, pool.length)) : some(pool);
    const lowest = name === "stretch_circuit" && oneIn(4) ? -2 : 0;
    const highest = isCut || name.endsWith("cost") || name === "stretch" ? length + 2 : length;
    const lmin = val.map(() => integer(lowest, oneIn(3) ? highest : Math.min(2, highest)));
    const lmax = lmin.map((least) => (oneIn(5) ? HUGE : least + integer(0, 3)));
    const width = integer(2, 4);
    const around = (limit: number) => (oneIn(2) ? limit : variable("int", some([limit - 1, limit, limit + 1], 2)));
    const row = (cells: number[]): number[] =>
      cells.length === width ? cells : row([...cells, pick(pool.filter((value) => value !== cells.at(-1)))]);
    const sequence = () => {
      const items: Operand[] = [];
      while (items.length < length) {
        if (oneIn(10)) items.push(pick(pool));
        else if (!distinct && items.length > 0 && oneIn(9)) items.push(pick(items));
        else items.push(variable("value", some(pool, 2)));
      }
      return oneIn(2) ? items : items.toReversed();
    };
    const makers: Record<string, () => Argument> = {
      x: () => ({ type: "value", items: sequence() }),
      val: () => ({ type: "value", items: val }),
      lmin: () => ({ type: "int", items: lmin }),
      lmax: () => ({ type: "int", items: lmax }),
      next: () => ({ type: "set", items: val.map(() => ascending(some(pool, 0))) }),
      parts: () => {
        const parts = val.map((value) => [value]);
        for (const value of pool) if (!val.includes(value) && !oneIn(3)) pick(parts).push(value);
        return { type: "set", items: parts.map(ascending) };
      },
      occurs: () => ({ type: "bool", items: val.map(() => (oneIn(3) ? integer(0, 1) : variable("bool", [0, 1]))) }),
      past: () => ({
        type: "value",
        items: times(integer(0, 3), () => times(integer(1, 3), () => 0).fill(pick(pool))).flat(),
      }),
      weights: () => ({ type: "int", items: val.map(() => integer(0, 3)) }),
      price: () => {
        const [columns, least] = [integer(1, 5), pick([-2, 0])];
        return { type: "table", items: times(val.length * columns, () => integer(least, 3)), rows: val.length };
      },
      // The sequence determines it, so it has no share of the assignments.
      cost: () => {
        const least = pick([-3, 0, 0, 2]);
        const domain = times(integer(1, 7), (index) => least + index);
        return { type: "scalar", item: { variable: variables.push({ type: "int", domain }) - 1 } };
      },
      width: () => ({ type: "scalar", item: width }),
      rows: () => ({ type: "value", items: times(integer(1, 8), () => row([])).flat() }),
      someVal: () => ({ type: "value", items: val.map((value) => (oneIn(4) ? variable("value", some(pool)) : value)) }),
      someLmin: () => ({ type: "int", items: lmin.map(around) }),
      someLmax: () => ({ type: "int", items: lmax.map(around) }),
      spans: () => ({ type: "int", items: val.map(() => variable("int", some([0, 1, 2, 3, length + 4], 3))) }),
    };
    if (name === "stretch_path_spans" || name.endsWith("_var")) for (const list of [val, lmin, lmax]) list.splice(2);
    // The other arguments have a share of the assignments. The sequence has the rest, but at least a quarter.
    const others = parameters.map((parameter) => (parameter === "x" ? undefined : makers[parameter]()));
    budget = Math.max(8 * budget, mostAssignments / 4);
    const callArguments = others.map((argument) => argument ?? makers.x());
    if (context === "reified" || context === "implied") variables.push({ type: "bool", domain: [0, 1] });
    return { name, arguments: callArguments, context, variables, valueType };
  });
}

/** `count` cases of each form in each context, the same for the same seed. */
export function sampleCases(count: number, seed: number, options: CaseOptions = {}) {
  return allForms.flatMap((form, index) =>
    contexts.flatMap((context) =>
      fc.sample(familyCase(form, context, options), {
        numRuns: count,
        seed: 1000 * seed + 4 * index + contexts.indexOf(context),
      }),
    ),
  );
}

/** Here neighbouring stretches of two unlisted values must be told apart, which random tables seldom ask. */
export const patternWithUnlistedValues: FamilyCase = {
  name: "pattern",
  arguments: [
    { type: "value", items: [0, 1, 2].map((variable) => ({ variable })) },
    { type: "scalar", item: 3 },
    { type: "value", items: [0, 7, 0] },
  ],
  context: "root",
  variables: [0, 1, 2].map(() => ({ type: "value", domain: pools.sparse })),
  valueType: "sparse",
};

/** Whether the case holds when its variables have these values. */
export function holds({ name, arguments: callArguments, context }: FamilyCase, values: readonly number[]) {
  const items = <Item>(index: number) => (callArguments[index] as { items: Item[] }).items;
  const valueOf = (item: Operand) => (typeof item === "number" ? item : values[item.variable]);
  const isTrue = truthOf(name)!({
    arity: callArguments.length,
    integer: (index) => valueOf((callArguments[index] as { item: Operand }).item),
    integers: (index) => items<Operand>(index).map(valueOf),
    sets: (index) =>
      items<Operand | number[]>(index).map((item) => setOf(Array.isArray(item) ? item : [valueOf(item)])),
    set: () => [],
  });
  const control = values.at(-1) === 1;
  return { root: isTrue, reified: isTrue === control, implied: isTrue || !control, negated: !isTrue }[context];
}

export function solutionsOf(familyCase: FamilyCase) {
  const assignments = familyCase.variables.reduce<number[][]>(
    (partial, { domain }) => partial.flatMap((values) => domain.map((value) => [...values, value])),
    [[]],
  );
  return assignments.filter((values) => holds(familyCase, values));
}

/** With `wide`, integers are declared without bounds, and only search finds out their domains. */
export function flatZincOf({ name, arguments: callArguments, context, variables }: FamilyCase, wide = false) {
  const texts = callArguments.map((argument) => {
    if (argument.type === "set") return `[${argument.items.map((values) => `{${values}}`)}]`;
    const constant = (value: number) => (argument.type === "bool" ? value === 1 : value);
    const operand = (item: Operand) => (typeof item === "number" ? constant(item) : `v${item.variable}`);
    return argument.type === "scalar" ? operand(argument.item) : `[${argument.items.map(operand)}]`;
  });
  const control = `v${variables.length - 1}`;
  const call = {
    root: `${name}(${texts})`,
    reified: `${name}_reif(${texts},${control})`,
    implied: `${name}_imp(${texts},${control})`,
    negated: `${name}_reif(${texts},false)`,
  }[context];
  const declarations = variables.map(
    ({ type, domain }, index) =>
      `var ${type === "bool" ? type : wide ? "int" : `{${domain}}`}: v${index} :: output_var;`,
  );
  const domains = variables.flatMap(({ type, domain }, index) =>
    type === "bool" || !wide ? [] : ["heads", "tails"].map((side) => `set_in_imp(v${index}, {${domain}}, ${side})`),
  );
  const coin = wide ? ["var bool: heads;", "var bool: tails;", "constraint bool_clause([heads, tails], []);"] : [];
  const constraints = [...domains, call].map((text) => `constraint ${text};`);
  return [...declarations, ...coin, ...constraints, "solve satisfy;"].join("\n");
}
