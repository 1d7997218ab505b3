import { expect, it } from "vitest";
import { Dice, seeds, times } from "../support/dice.js";
import { describeInstalled, solveModel } from "../support/minizinc.js";
import { conflictOf, keysOf } from "./support.js";

const PEOPLE = ["Ida", "Jo"];
const SHIFTS = ["Off", "Early", "Night"];
const DAYS = [1, 2, 3, 4, 5];

const HEADER = `include "globals.mzn"; include "stretch_globals.mzn"; enum Person = {Ida, Jo}; enum Shift = {Off, Early, Night}; array[Person, 1..5] of var Shift: x; var bool: b;`;

/** A line of the model, and for each instance that it holds, its values and a constraint that says the same. */
type Line = [text: string, instances?: Record<string, string>];

const over = <Item>(items: Item[], entry: (item: Item) => [string, string]) => Object.fromEntries(items.map(entry));
const plain = (text: string): Line[] => [[`constraint ${text};`, { "": text }]];

/** They repeat subexpressions, unify variables and narrow domains, all of which the compiler exploits. */
const TEMPLATES: ((dice: Dice, id: number) => Line[])[] = [
  (dice) => plain(`${cell(dice)} = ${dice.pick(SHIFTS)}`),
  (dice) => plain(`${cell(dice)} ${dice.pick(["=", "!=", "<"])} ${cell(dice)}`),
  (dice) => plain(dice.pick(["u < v", "v < u", "u = v", "u < v \\/ b", "b", "not b", "b -> u > 3", "u + v = total"])),
  (dice) =>
    plain(`${dice.pick(["u", "v", "u + v", "total", "u * v"])} ${dice.pick(["<", ">", "="])} ${dice.between(0, 5)}`),
  (dice) => plain(`x[${dice.pick(PEOPLE)}, u + ${dice.between(0, 4)}] = ${dice.pick(SHIFTS)}`),
  (dice) => plain(`b <-> ${cell(dice)} = Off`),
  (dice) => plain(`all_different([${times(3, () => cell(dice)).join(", ")}])`),
  (dice) => {
    const [days, shift] = [dice.shuffled(DAYS).slice(0, 2), dice.pick(SHIFTS)];
    const pairs = PEOPLE.flatMap((p) => days.map((d) => [p, d]));
    const instances = over(pairs, ([p, d]) => [`p=${p} d=${d}`, `x[${p}, ${d}] != ${shift}`]);
    return [[`constraint forall(p in Person, d in 1..5 where d in {${days}})(x[p, d] != ${shift});`, instances]];
  },
  (dice) => {
    const rule = (d: unknown) => `global_cardinality(x[.., ${d}], [${limited}], [1], [1])`;
    const limited = dice.pick(SHIFTS);
    return [[`constraint forall([${rule("d")} | d in 1..5]);`, over(DAYS, (d) => [`d=${d}`, rule(d)])]];
  },
  (dice) => {
    const [name, least] = [dice.pick(["stretch_path", "stretch_path_open", "stretch_circuit"]), dice.between(1, 3)];
    const next = dice.chance(0.5) ? `, [{${dice.pick(SHIFTS)}, Off}]` : "";
    const limits = `[${dice.pick(SHIFTS)}], [${least}], [${least + dice.between(0, 1)}]${next}`;
    const rule = (p: string) => `${name}(x[${p}, ..], ${limits})`;
    return [[`constraint forall(p in Person)(${rule("p")});`, over(PEOPLE, (p) => [`p=${p}`, rule(p)])]];
  },
  (dice) => {
    const [least, most, shift] = [dice.between(1, 3), dice.between(1, 4), dice.pick(SHIFTS)];
    const count = (p: string) => `count(x[${p}, ..], ${shift})`;
    return [
      [
        `constraint forall(p in Person)(let { var 0..${most}: c = ${count("p")} } in`,
        over(PEOPLE, (p) => [`p=${p}`, `${count(p)} <= ${most}`]),
      ],
      [`  c >= ${least} /\\`, over(PEOPLE, (p) => [`p=${p}`, `${count(p)} >= ${least}`])],
      [`  c != u);`, over(PEOPLE, (p) => [`p=${p}`, `${count(p)} != u`])],
    ];
  },
  (dice, id) => {
    const [person, first, second] = [dice.pick(PEOPLE), dice.pick(SHIFTS), dice.pick(SHIFTS)];
    const rule = (p: string, d: unknown) => `x[${p}, ${d}] = ${first} -> x[${p}, ${d} + 1] = ${second}`;
    return [
      [
        `predicate follows${id}(Person: q) = forall(d in 1..4)(${rule("q", "d")})`,
        over(DAYS.slice(0, 4), (d) => [`q=${person} d=${d}`, rule(person, d)]),
      ],
      [`  /\\ x[q, 1] = ${first};`, { [`q=${person}`]: `x[${person}, 1] = ${first}` }],
      [`constraint follows${id}(${person});`],
    ];
  },
];

function cell(dice: Dice) {
  return `x[${dice.pick(PEOPLE)}, ${dice.between(1, 3)}]`;
}

const DECLARATIONS: Line[] = [
  [HEADER],
  ["var 0..3: u;", { "": "u in 0..3" }],
  ["var 1..4: v;", { "": "v in 1..4" }],
  ["var 1..6: total = count(array1d(x), Night);", { "": "total in 1..6" }],
];

function constraintsOf(lines: Line[]) {
  const entries = lines.flatMap(([, instances = {}], index) =>
    Object.entries(instances).map(([values, text]) => [`${index + 1} ${values}`.trim(), text] as const),
  );
  return new Map(entries);
}

async function gecodeSolves(constraints: Map<string, string>, keys: string[]) {
  const model = [
    `${HEADER} var -40..40: u; var -40..40: v; var int: total = count(array1d(x), Night);`,
    ...keys.map((key) => `constraint ${constraints.get(key)};`),
  ];
  return (await solveModel(model.join("\n"), { solver: "gecode" })).status !== "UNSATISFIABLE";
}

describeInstalled("conflicts in random models, as Gecode judges them", () => {
  it.each(seeds(6))("seed %i", async (seed) => {
    const dice = new Dice(seed);
    const lines = [...DECLARATIONS];
    let constraints: Map<string, string>;
    do {
      for (let more = 0; more < 4; more++) lines.push(...dice.pick(TEMPLATES)(dice, lines.length));
      constraints = constraintsOf(lines);
    } while (await gecodeSolves(constraints, [...constraints.keys()]));
    const model = lines.map(([text]) => text).join("\n");

    const { rules, minimal, wayOut } = await conflictOf(model, seed % 6 === 0 ? "embedded" : "installed");
    const [conflict, removed] = [keysOf(rules), keysOf(wayOut!)];
    expect([...constraints.keys()], model).toEqual(expect.arrayContaining([...conflict, ...removed]));
    expect(minimal, model).toBe(true);
    expect(await gecodeSolves(constraints, conflict), `${model}\n${conflict}`).toBe(false);
    for (const key of conflict) {
      const others = conflict.filter((other) => other !== key);
      expect(await gecodeSolves(constraints, others), `${model}\n${conflict} without ${key}`).toBe(true);
    }
    const kept = [...constraints.keys()].filter((key) => !removed.includes(key));
    expect(await gecodeSolves(constraints, kept), `${model}\nwithout ${removed}`).toBe(true);
  });
});
