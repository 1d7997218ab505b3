import { times } from "./dice.js";
import { type Argument, boolean, type Draft, integer, range } from "./draft.js";
import type { Consistency } from "./harness.js";

export interface Builtin {
  readonly name: string;
  readonly create: (draft: Draft) => Argument[];
  /** What docs/builtins.md claims for distinct variables with small domains. */
  readonly consistency: Consistency;
}

type Create = Builtin["create"];

const length = (draft: Draft, least = 0) => Math.max(least, draft.dice.pick([0, 1, 2, 2, 3, 3, 3, 4]));
const integers = (draft: Draft, count = length(draft), low = -1, high = 3) =>
  times(count, () => draft.integer(low, high));
const amounts = (draft: Draft, count: number) =>
  times(count, () => (draft.dice.chance(0.4) ? draft.integer(-1, 3) : integer(draft.dice.between(0, 3))));
const booleans = (draft: Draft, count = length(draft)) => times(count, () => draft.boolean());
const sets = (draft: Draft, count: number) => times(count, () => draft.set());
const booleanConstants = (draft: Draft, count: number) => times(count, () => boolean(draft.dice.chance(0.5)));

const integerPair: Create = (draft) => [draft.integer(), draft.integer()];
const operation: Create = (draft) => [draft.integer(), draft.integer(), draft.integer(-6, 9)];
const division: Create = (draft) => [draft.integer(-9, 9), draft.integer(), draft.integer()];
const booleanPair: Create = (draft) => booleans(draft, 2);
const booleanArray: Create = (draft) => [booleans(draft)];
const setPair: Create = (draft) => sets(draft, 2);
const extremum: Create = (draft) => [draft.integer(), integers(draft, length(draft, 1), -3, 4)];
const count: Create = (draft) => [integers(draft), draft.integer(0, 2), draft.integer(-1, 4)];

function linear(operands: (draft: Draft) => Argument, total: (draft: Draft) => Argument): Create {
  return (draft) => {
    const variables = [operands(draft)].flat();
    return [variables.map(() => draft.coefficient()), variables, total(draft)];
  };
}

const constantTotal = (draft: Draft) => draft.coefficient();

function element(entries: (draft: Draft, count: number) => Argument, result: (draft: Draft) => Argument): Create {
  return (draft) => [draft.integer(0, 4), entries(draft, Math.min(3, length(draft))), result(draft)];
}

function matrixElement(entry: (draft: Draft) => Argument): Create {
  return (draft) => {
    const [rows, columns] = draft.dice.pick([
      [1, 3],
      [2, 2],
      [3, 1],
      [2, 3],
    ]);
    const [top, left] = [draft.dice.between(-1, 1), draft.dice.between(0, 1)];
    const indices = [draft.integer(top - 1, top + rows), draft.integer(left, left + columns)];
    const cells = times(rows * columns, () => entry(draft)).flat();
    return [...indices, range(top, top + rows - 1), range(left, left + columns - 1), cells, entry(draft)];
  };
}

function cardinality(counts: (draft: Draft, count: number) => Argument[]): Create {
  return (draft) => {
    const cover = draft.constants(Math.min(3, length(draft)), 0, 3);
    return [integers(draft, length(draft), 0, 3), cover, ...counts(draft, cover.length)];
  };
}

const withCounts = cardinality((draft, count) => [integers(draft, count, 0, 2)]);
const withLimits = cardinality((draft, count) => [draft.constants(count, -1, 1), draft.constants(count, 0, 4)]);

function regular(alphabet: (symbols: number) => [first: number, argument: Argument]): Create {
  return (draft) => {
    const [states, symbols] = [draft.dice.between(1, 4), draft.dice.between(1, 3)];
    const [first, argument] = alphabet(symbols);
    const word = integers(draft, length(draft), first - 1, first + symbols);
    const transitions = draft.constants(states * symbols, 0, states);
    const start = integer(draft.dice.between(1, states));
    return [word, integer(states), argument, transitions, start, draft.constantSet(1, states)];
  };
}

function plain(names: string, consistency: Consistency, create: Create): Builtin[] {
  return names.split(" ").map((name) => ({ name, consistency, create }));
}

function withResult(create: Create): Create {
  return (draft) => [...create(draft), draft.boolean()];
}

/** A constraint with its `_reif` and `_imp` forms. */
function relations(names: string, consistency: Consistency, create: Create, reified: Consistency = "checking") {
  return names
    .split(" ")
    .flatMap((name) => [
      ...plain(name, consistency, create),
      ...plain(`${name}_reif ${name}_imp`, reified, withResult(create)),
    ]);
}

function connectives(names: string, create: Create) {
  return [...relations(names, "domain", create, "domain"), ...plain(names, "domain", withResult(create))];
}

/** Every constraint of the solver but the stretch family, with a generator of its arguments. */
export const builtins: readonly Builtin[] = [
  ...relations("int_eq int_ne", "domain", integerPair),
  ...relations("int_le int_lt int_ge int_gt", "bounds", integerPair, "bounds"),
  ...relations("int_lin_le int_lin_lt int_lin_ge int_lin_gt", "bounds", linear(integers, constantTotal), "bounds"),
  ...relations("int_lin_eq int_lin_ne", "checking", linear(integers, constantTotal)),
  ...relations("int_plus", "checking", operation),
  ...plain("int_max int_min", "bounds", (draft) => integers(draft, 3, -3, 4)),
  ...plain("array_int_maximum array_int_minimum", "bounds", extremum),
  ...plain("int_abs", "bounds", integerPair),
  ...plain("int_times", "checking", operation),
  ...plain("int_div int_mod", "checking", division),
  ...plain("int_pow", "bounds", operation),
  ...plain("int_pow_fixed", "bounds", (draft) => [draft.integer(), ...draft.constants(1, -2, 4), draft.integer(-8, 9)]),

  ...plain("bool2int", "domain", (draft) => [draft.boolean(), draft.integer(-1, 2)]),
  ...relations("bool_eq bool_ne bool_not bool_le bool_lt", "domain", booleanPair, "domain"),
  ...connectives("bool_and bool_or bool_xor", booleanPair),
  ...connectives("array_bool_and array_bool_or", booleanArray),
  ...relations("array_bool_xor", "domain", booleanArray, "domain"),
  ...relations("bool_clause", "domain", (draft) => [booleans(draft), booleans(draft)], "domain"),
  ...relations("bool_lin_le bool_lin_lt bool_lin_ge bool_lin_gt", "domain", linear(booleans, constantTotal), "domain"),
  ...relations(
    "bool_lin_eq bool_lin_ne",
    "checking",
    linear(booleans, (draft) => draft.integer()),
  ),

  ...relations("set_in", "domain", (draft) => [draft.integer(), draft.constantSet()], "domain"),
  ...relations("set_in", "domain", (draft) => [draft.integer(-1, 4), draft.set()]),
  ...plain("set_card", "bounds", (draft) => [draft.set(), draft.integer(-1, 4)]),
  ...relations("set_eq set_ne set_subset set_superset", "domain", setPair, "domain"),
  ...relations("set_le set_lt", "checking", setPair),
  ...plain("set_union set_intersect set_diff set_symdiff", "domain", (draft) => sets(draft, 3)),

  ...plain(
    "array_int_element",
    "domain",
    element(
      (draft, count) => draft.constants(count, -3, 4),
      (draft) => draft.integer(),
    ),
  ),
  ...plain(
    "array_bool_element",
    "domain",
    element(booleanConstants, (draft) => draft.boolean()),
  ),
  ...plain(
    "array_set_element",
    "domain",
    element(
      (draft, count) => times(count, () => draft.constantSet(0, 2)),
      (draft) => draft.set(),
    ),
  ),
  ...plain(
    "array_var_int_element array_var_int_element_nonshifted",
    "checking",
    element(integers, (draft) => draft.integer()),
  ),
  ...plain(
    "array_var_bool_element array_var_bool_element_nonshifted",
    "checking",
    element(booleans, (draft) => draft.boolean()),
  ),
  ...plain(
    "array_var_set_element array_var_set_element_nonshifted",
    "checking",
    element(sets, (draft) => draft.set()),
  ),
  ...plain(
    "array_var_int_element2d",
    "checking",
    matrixElement((draft) => (draft.dice.chance(0.5) ? draft.integer(0, 2) : draft.constants(1, 0, 2)[0])),
  ),
  ...plain(
    "array_var_bool_element2d",
    "checking",
    matrixElement((draft) => draft.boolean()),
  ),

  ...relations("fzn_all_different_int", "checking", (draft) => [integers(draft, length(draft), 0, 4)]),
  ...plain("fzn_cumulative", "checking", (draft) => {
    const count = length(draft);
    return [integers(draft, count), amounts(draft, count), amounts(draft, count), ...amounts(draft, 1)];
  }),
  ...plain("fzn_disjunctive fzn_disjunctive_strict", "checking", (draft) => {
    const count = length(draft);
    return [integers(draft, count), amounts(draft, count)];
  }),
  ...plain("fzn_circuit_from fzn_subcircuit_from", "checking", (draft) => {
    const [count, first] = [length(draft), draft.dice.between(-1, 1)];
    return [integers(draft, count, first, first + count), integer(first)];
  }),
  ...plain("fzn_inverse_from", "checking", (draft) => {
    const [count, left, right] = [draft.dice.between(0, 3), draft.dice.between(0, 1), draft.dice.between(0, 1)];
    const inverses = integers(draft, draft.dice.pick([count, count, count, 2]), left, left + count);
    return [integers(draft, count, right, right + count), integer(left), inverses, integer(right)];
  }),
  ...relations("fzn_table_int", "domain", (draft) => {
    const variables = integers(draft, length(draft, 1), 0, 3);
    return [variables, draft.constants(variables.length * draft.dice.between(0, 12), 0, 3)];
  }),
  ...relations("fzn_table_bool", "domain", (draft) => {
    const variables = booleans(draft, length(draft, 1));
    return [variables, booleanConstants(draft, variables.length * draft.dice.between(0, 6))];
  }),
  ...relations("fzn_count_eq fzn_count_neq fzn_count_leq fzn_count_lt fzn_count_geq fzn_count_gt", "checking", count),
  ...relations("fzn_sliding_sum", "checking", (draft) => {
    const [width, low] = [draft.dice.between(0, 4), draft.dice.between(-2, 3)];
    const limits = [low, low + draft.dice.between(-1, 4), width].map(integer);
    return [...limits, integers(draft, draft.dice.between(0, 6), draft.dice.pick([-1, 0]), draft.dice.pick([1, 2]))];
  }),
  ...plain("fzn_global_cardinality fzn_global_cardinality_closed", "checking", withCounts),
  ...plain("fzn_global_cardinality_low_up fzn_global_cardinality_low_up_closed", "checking", withLimits),
  ...relations(
    "fzn_regular",
    "domain",
    regular((symbols) => [1, integer(symbols)]),
  ),
  ...relations(
    "fzn_regular_set",
    "domain",
    regular((symbols) => [-1, range(-1, symbols - 2)]),
  ),
];
