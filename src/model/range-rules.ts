import type { Range } from "../support/integer-set.js";
import type { Term } from "./term-store.js";

export interface RangeContext {
  range(term: Term): Range;
  /** Ignores a bound that is NaN or no tighter. */
  narrow(term: Term, low: number, high: number): void;
}

/**
 * What a constraint implies about the ranges of its arguments, which may be infinite. A bound within ±(2^53 − 1) must
 * be safe; one beyond may be rounded, which a single operation on doubles cannot bring back inside.
 */
type RangeRule = (context: RangeContext, ...terms: Term[][]) => void;

/** Unlike `*`, zero times infinity is zero. */
function times(left: number, right: number): number {
  return left === 0 || right === 0 ? 0 : left * right;
}

function magnitude([low, high]: Range): number {
  return Math.max(-low, high);
}

function hull(ranges: readonly Range[]): Range {
  return ranges.reduce(
    ([low, high], range) => [Math.min(low, range[0]), Math.max(high, range[1])],
    [Infinity, -Infinity],
  );
}

/** `Σ coefficient · term <= limit`, in BigInt. */
function atMost({ range, narrow }: RangeContext, coefficients: number[], terms: Term[], limit: number): void {
  const least = terms.map((term, index) => {
    const bound = coefficients[index] === 0 ? 0 : range(term)[coefficients[index] > 0 ? 0 : 1];
    if (!Number.isFinite(bound)) return undefined;
    // A bound beyond the exact range may have been rounded inwards.
    const margin = Number.isSafeInteger(bound) ? 0 : Math.ceil(Math.abs(bound) / 2 ** 40);
    return BigInt(coefficients[index]) * BigInt(bound) - BigInt(Math.abs(coefficients[index])) * BigInt(margin);
  });
  const unbounded = least.filter((value) => value === undefined).length;
  const slack = least.reduce((rest: bigint, value) => rest - (value ?? 0n), BigInt(limit));
  terms.forEach((term, index) => {
    if (coefficients[index] === 0 || unbounded > (least[index] === undefined ? 1 : 0)) return;
    // Truncation errs towards zero, which can only loosen a negative bound.
    const most = Number((slack + (least[index] ?? 0n)) / BigInt(Math.abs(coefficients[index])));
    if (coefficients[index] > 0) narrow(term, -Infinity, most);
    else narrow(term, 0 - most, Infinity);
  });
}

function equation(context: RangeContext, coefficients: number[], terms: Term[]): void {
  const opposites = coefficients.map((coefficient) => -coefficient);
  atMost(context, coefficients, terms, 0);
  atMost(context, opposites, terms, 0);
}

function linear(equal: boolean): RangeRule {
  return (context, coefficients, terms, [total]) => {
    if (coefficients.length !== terms.length) return;
    const factors = [...coefficients.map((coefficient) => context.range(coefficient)[0]), -1];
    if (equal) equation(context, factors, [...terms, total]);
    else atMost(context, factors, [...terms, total], 0);
  };
}

/** A constraint whose last argument lies in a range that the ranges of the others give. */
function result(compute: (...ranges: Range[]) => Range): RangeRule {
  return ({ range, narrow }, ...terms) =>
    narrow(terms[terms.length - 1][0], ...compute(...terms.slice(0, -1).map((list) => hull(list.map(range)))));
}

const element: RangeRule = (context, index, entries, value) => {
  context.narrow(index[0], 1, entries.length);
  if (entries.length > 0) result((range) => range)(context, entries, value);
};

const extremum: RangeRule = (context, value, entries) => {
  if (entries.length > 0) result((range) => range)(context, entries, value);
};

const count: RangeRule = ({ narrow }, variables, _, counts) => {
  for (const term of counts) narrow(term, 0, variables.length);
};

const power = result((base, [, exponent]) => {
  // `**` may be off in its last digits.
  const most = Math.ceil(Math.max(1, magnitude(base)) ** Math.max(0, exponent) * (1 + 2 ** -40));
  return [base[0] >= 0 ? 0 : -most, most];
});

const RULES: Readonly<Record<string, RangeRule>> = {
  int_lin_eq: linear(true),
  int_lin_le: linear(false),
  bool_lin_eq: linear(true),
  int_plus: (context, ...terms) => equation(context, [1, 1, -1], terms.flat()),
  int_eq: (context, ...terms) => equation(context, [1, -1], terms.flat()),
  bool2int: (context, ...terms) => equation(context, [1, -1], terms.flat()),
  int_le: (context, ...terms) => atMost(context, [1, -1], terms.flat(), 0),
  int_lt: (context, ...terms) => atMost(context, [1, -1], terms.flat(), -1),
  set_in: ({ range, narrow }, [term], [set]) => narrow(term, ...range(set)),
  set_card: result(([low, high]) => [0, Math.max(0, high - low + 1)]),
  int_times: result((left, right) => hull(left.flatMap((a) => right.map((b): Range => [times(a, b), times(a, b)])))),
  int_div: result((dividend) => [-magnitude(dividend), magnitude(dividend)]),
  int_mod: result((dividend, divisor) => {
    const most = Math.min(magnitude(dividend), magnitude(divisor));
    return [-most, most];
  }),
  int_abs: result((range) => [0, magnitude(range)]),
  int_max: result((left, right) => [Math.max(left[0], right[0]), Math.max(left[1], right[1])]),
  int_min: result((left, right) => [Math.min(left[0], right[0]), Math.min(left[1], right[1])]),
  int_pow: power,
  int_pow_fixed: power,
  fzn_int_pow_fixed: power,
  array_int_maximum: extremum,
  array_int_minimum: extremum,
  array_int_element: element,
  array_var_int_element: element,
  array_var_int_element_nonshifted: element,
  fzn_count_eq: count,
  fzn_global_cardinality: count,
  fzn_global_cardinality_closed: count,
};

export function rangeRuleOf(name: string): RangeRule | undefined {
  return Object.hasOwn(RULES, name) ? RULES[name] : undefined;
}
