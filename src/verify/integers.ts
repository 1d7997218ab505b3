import type { Call, Truth, Truths } from "./call.js";

/** `operation` gives `undefined` where it has no result. */
function binary(operation: (left: bigint, right: bigint) => bigint | undefined): Truth {
  return (call) => operation(BigInt(call.integer(0)), BigInt(call.integer(1))) === BigInt(call.integer(2));
}

/** A negative exponent gives `1 div base^-exponent`. Also `undefined` for a result far outside the solver's range. */
function power(base: bigint, exponent: bigint): bigint | undefined {
  if (base === 0n) return exponent < 0n ? undefined : BigInt(exponent === 0n);
  if (base === 1n || base === -1n) return exponent % 2n === 0n ? 1n : base;
  if (exponent < 0n) return 0n;
  return exponent > 64n ? undefined : base ** exponent;
}

function linear(relation: (sum: bigint, bound: bigint) => boolean): Truth {
  return (call) => {
    const values = call.integers(1);
    const products = call.integers(0).map((coefficient, index) => BigInt(coefficient) * BigInt(values[index]));
    const sum = products.reduce((left, right) => left + right, 0n);
    return relation(sum, BigInt(call.integer(2)));
  };
}

function extremum(isBound: (bound: number, value: number) => boolean): Truth {
  return (call) => {
    const [result, values] = [call.integer(0), call.integers(1)];
    return values.includes(result) && values.every((value) => isBound(result, value));
  };
}

/** With one more argument than `operands`, that argument is the connective's value. */
function connective(operands: number, value: Truth): Truth {
  return (call) => value(call) === (call.arity === operands || call.integer(operands) === 1);
}

const equal = (call: Call): boolean => call.integer(0) === call.integer(1);
const different = (call: Call): boolean => !equal(call);
const atMost = (call: Call): boolean => call.integer(0) <= call.integer(1);
const less = (call: Call): boolean => call.integer(0) < call.integer(1);

export const integerTruths: Truths = {
  int_eq: equal,
  int_ne: different,
  int_le: atMost,
  int_lt: less,
  int_ge: (call) => !less(call),
  int_gt: (call) => !atMost(call),
  int_lin_eq: linear((sum, bound) => sum === bound),
  int_lin_ne: linear((sum, bound) => sum !== bound),
  int_lin_le: linear((sum, bound) => sum <= bound),
  int_lin_lt: linear((sum, bound) => sum < bound),
  int_lin_ge: linear((sum, bound) => sum >= bound),
  int_lin_gt: linear((sum, bound) => sum > bound),
  int_abs: (call) => Math.abs(call.integer(0)) === call.integer(1),
  int_plus: binary((left, right) => left + right),
  int_times: binary((left, right) => left * right),
  int_div: binary((left, right) => (right === 0n ? undefined : left / right)),
  int_mod: binary((left, right) => (right === 0n ? undefined : left % right)),
  int_pow: binary(power),
  int_pow_fixed: binary(power),
  int_max: binary((left, right) => (left > right ? left : right)),
  int_min: binary((left, right) => (left < right ? left : right)),
  array_int_maximum: extremum((bound, value) => bound >= value),
  array_int_minimum: extremum((bound, value) => bound <= value),
};

export const booleanTruths: Truths = {
  bool2int: equal,
  bool_eq: equal,
  bool_ne: different,
  bool_not: different,
  bool_le: atMost,
  bool_lt: less,
  bool_and: connective(2, (call) => call.integer(0) === 1 && call.integer(1) === 1),
  bool_or: connective(2, (call) => call.integer(0) === 1 || call.integer(1) === 1),
  bool_xor: connective(2, different),
  array_bool_and: connective(1, (call) => !call.integers(0).includes(0)),
  array_bool_or: connective(1, (call) => call.integers(0).includes(1)),
  array_bool_xor: connective(1, (call) => call.integers(0).filter((value) => value === 1).length % 2 === 1),
  bool_clause: (call) => call.integers(0).includes(1) || call.integers(1).includes(0),
  bool_lin_eq: integerTruths.int_lin_eq,
  bool_lin_ne: integerTruths.int_lin_ne,
  bool_lin_le: integerTruths.int_lin_le,
  bool_lin_lt: integerTruths.int_lin_lt,
  bool_lin_ge: integerTruths.int_lin_ge,
  bool_lin_gt: integerTruths.int_lin_gt,
};
