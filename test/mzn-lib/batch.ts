// Many cases as one MiniZinc model, because starting MiniZinc costs more than solving one.
import { type Argument, type FamilyCase, type Operand, solutionsOf } from "../stretch/family-cases.js";
import type { Kind, ModelOptions } from "../support/minizinc.js";

/** Each way to run the family, set to find all solutions. `--stretch` changes no FlatZinc, so one MiniZinc will do. */
export function entrantsWith(minizinc: Kind) {
  const entrants: [string, ModelOptions][] = [
    ["ts-stretch", { minizinc, flags: ["-a"] }],
    ["Gecode", { minizinc, flags: ["-a"], solver: "gecode" }],
    ["ts-stretch --stretch regular", { minizinc, flags: ["-a", "--stretch", "regular"] }],
  ];
  return entrants.slice(0, minizinc === "installed" ? 3 : 2);
}

/**
 * `which` picks a case, and `values` shows its variables while the other cases rest on a known solution. So the
 * model's solutions are those of all cases, one after another. A case without solutions is half-reified by `which`.
 */
export function batchOf(cases: readonly FamilyCase[]) {
  const width = Math.max(1, ...cases.map(({ variables }) => variables.length));
  const padded = (values: readonly (number | string)[]) => Array.from({ length: width }, (_, at) => values[at] ?? 0);
  const expected: string[] = [];
  const lines = cases.flatMap((familyCase, which) => {
    const solutions = solutionsOf(familyCase);
    expected.push(...solutions.map((values) => `${which}: ${padded(values)}`));
    const names = familyCase.variables.map((_, index) => `v${which}_${index}`);
    const integers = names.map((name) => `(${name} + 0)`);
    const rest = solutions[0] ?? familyCase.variables.map(({ domain }) => domain[0]);
    const { declarations, constraint } = textOf(familyCase, names, which);
    return [
      ...declarations,
      `constraint ${solutions.length > 0 ? "" : `which = ${which} -> `}(${constraint});`,
      ...padded(integers).map((value, at) => `constraint which = ${which} -> values[${at + 1}] = ${value};`),
      ...integers.map((value, at) => `constraint which != ${which} -> ${value} = ${rest[at]};`),
    ];
  });
  const model = [
    `include "stretch_globals.mzn";`,
    "enum Shift = {A, B, C, D};",
    `var 0..${cases.length - 1}: which :: add_to_output;`,
    `array[1..${width}] of var -1000000..1000000001: values :: add_to_output;`,
    ...lines,
    "solve :: int_search([which], input_order, indomain_min) satisfy;",
  ].join("\n");
  return { model, expected: expected.sort() };
}

export function keysOf(solutions: readonly { which: number; values: number[] }[]) {
  return solutions.map(({ which, values }) => `${which}: ${values}`).sort();
}

/** `style` varies the index sets, and a call leaves out `val` if that is a range. */
function textOf(familyCase: FamilyCase, names: readonly string[], style: number) {
  const { name, arguments: callArguments, context, variables, valueType } = familyCase;
  const isBoolean = (type: string) => type === "bool" || (type === "value" && valueType === "bool");
  const constant = (type: string, value: number) =>
    isBoolean(type) ? `${value === 1}` : type === "value" && valueType === "enum" ? "ABCD"[value - 1] : `${value}`;
  const set = (type: string, values: number[]) => `{${values.map((value) => constant(type, value))}}`;
  const indexed = (items: string[], first: number) =>
    first === 1 ? `[${items}]` : `array1d(${first}..${first + items.length - 1}, [${items}])`;
  const operand = (type: string, item: Operand) =>
    typeof item === "number" ? constant(type, item) : names[item.variable];
  /** `rows` is the index set of an array, or of a table's rows. */
  const argumentText = (argument: Argument, position: number, rows?: string) => {
    if (argument.type === "scalar") return operand("int", argument.item);
    if (argument.type === "table") {
      const columns = argument.items.length / argument.rows;
      return `array2d(${rows ?? `0..${argument.rows - 1}`}, 2..${columns + 1}, [${argument.items}])`;
    }
    const items =
      argument.type === "set"
        ? argument.items.map((values) => set("value", values))
        : argument.items.map((item) => operand(argument.type, item));
    if (items.length === 0 && argument.type === "value") return `[${constant("value", 1)} | i in 1..0]`;
    return rows ? `array1d(${rows}, [${items}])` : indexed(items, [1, 1, 0, -3, 5][(style * (position + 1)) % 5]);
  };

  let texts = callArguments.map((argument, position) => argumentText(argument, position));
  const at = name === "stretch" ? 0 : name.includes("after") ? 2 : 1;
  const listed = callArguments[at];
  if (name === "pattern") {
    const [width, { items }] = [Number(texts[1]), callArguments[2] as { items: number[] }];
    const cells = items.map((item) => constant("value", item));
    texts = [texts[0], `array2d(0..${items.length / width - 1}, 2..${width + 1}, [${cells}])`];
  } else if (listed.type === "value" && listed.items.every((value, k) => value === Number(listed.items[0]) + k)) {
    const ends = [listed.items[0], listed.items.at(-1)!];
    const range = ends.map((value) => operand(valueType === "enum" ? "value" : "int", value)).join("..");
    const goesWithValues = (position: number) => position > at && !(name === "stretch" && position === 3);
    texts = callArguments
      .map((argument, position) => argumentText(argument, position, goesWithValues(position) ? range : undefined))
      .toSpliced(at, 1);
  }
  const call = `${name.replace("_var", "")}(${texts.join(", ")})`;
  const control = names.at(-1);
  return {
    declarations: variables.map(({ type, domain }, index) =>
      isBoolean(type)
        ? `var bool: ${names[index]}; constraint ${names[index]} + 0 in ${set("int", domain)};`
        : `var ${set(type, domain)}: ${names[index]};`,
    ),
    constraint: {
      root: call,
      reified: `${control} <-> ${call}`,
      implied: `${control} -> ${call}`,
      negated: `not ${call}`,
    }[context],
  };
}
