// Exact fractions, and the way back to them from the doubles in which the MiniZinc compiler calculates.
import type { Unit } from "../../model/model.js";

/** In lowest terms, with a positive denominator. */
export class Fraction {
  readonly numerator: bigint;
  readonly denominator: bigint;

  constructor(numerator: bigint, denominator: bigint = 1n) {
    const divisor = greatestCommonDivisor(numerator, denominator) * (denominator < 0n ? -1n : 1n);
    this.numerator = numerator / divisor;
    this.denominator = denominator / divisor;
  }

  get sign(): number {
    return Math.sign(Number(this.numerator));
  }

  times(other: Fraction): Fraction {
    return new Fraction(this.numerator * other.numerator, this.denominator * other.denominator);
  }

  over(other: Fraction): Fraction {
    return new Fraction(this.numerator * other.denominator, this.denominator * other.numerator);
  }

  plus(other: Fraction): Fraction {
    const numerator = this.numerator * other.denominator + other.numerator * this.denominator;
    return new Fraction(numerator, this.denominator * other.denominator);
  }

  negated(): Fraction {
    return new Fraction(-this.numerator, this.denominator);
  }

  floor(): bigint {
    const { numerator, denominator } = this;
    return numerator / denominator - (numerator % denominator < 0n ? 1n : 0n);
  }

  toNumber(): number {
    return Number(this.numerator) / Number(this.denominator);
  }
}

export const ZERO = new Fraction(0n);
export const ONE = new Fraction(1n);

function greatestCommonDivisor(left: bigint, right: bigint): bigint {
  while (right !== 0n) [left, right] = [right, left % right];
  return left < 0n ? -left : left;
}

/** The greatest positive fraction of which both are whole multiples; zero for two zeros. */
export function commonUnit(left: Fraction, right: Fraction): Fraction {
  return new Fraction(
    greatestCommonDivisor(left.numerator * right.denominator, right.numerator * left.denominator),
    left.denominator * right.denominator,
  );
}

export function commonDenominator(units: readonly Unit[]): number {
  const denominators = [...new Set(units.map(([, denominator]) => BigInt(denominator)))];
  return Number(denominators.reduce((all, each) => (all * each) / greatestCommonDivisor(all, each), 1n));
}

/** The compiler prints 16 digits, so a number that needs no more than these bears no trace of rounding. */
const WRITTEN_DIGITS = 12;
/** How far rounding may have moved a number, relative to the number or to 1. Subtraction magnifies the error. */
const LARGEST_ERROR = 1e-9;
/** What a hundred roundings do without such magnification. */
const USUAL_ERROR = 1e-14;
/** What is left of `0.1 + 0.2 - 0.3` and the like is below this. */
const RESIDUE = 1e-12;
/** A simple fraction is taken for a number only if the odds of lying so near to one by chance are below this. */
const COINCIDENCE = 1e-3;

function isAsWritten(value: number): boolean {
  // The least positive double is how the compiler says "above zero".
  return Number(value.toPrecision(WRITTEN_DIGITS)) === value || Number.isSafeInteger(value) || Math.abs(value) < 1e-300;
}

/** The shortest decimal that gives the double. */
function decimalOf(value: number): Fraction {
  const [mantissa, exponent] = value.toExponential().split("e");
  const [whole, decimals = ""] = mantissa.split(".");
  const power = Number(exponent) - decimals.length;
  const digits = BigInt(whole + decimals);
  return power < 0 ? new Fraction(digits, 10n ** BigInt(-power)) : new Fraction(digits * 10n ** BigInt(power));
}

/**
 * The number that a finite double stands for: 3/10 for 0.30000000000000004, and 1/3 for 0.3333333333333333. The
 * candidates are the convergents of its continued fraction, with the decimal point at each place. If none is
 * strikingly near, as for √2, it is the decimal as it stands.
 */
export function fractionOf(value: number): Fraction {
  let best = decimalOf(value);
  if (isAsWritten(value)) return best;
  const size = Math.abs(value);
  if (size < RESIDUE) return ZERO;
  let bestOdds = COINCIDENCE;
  for (let shift = 1; size * shift < 10 ** WRITTEN_DIGITS; shift *= 10) {
    const shifted = size * shift;
    let [numerator, denominator, lastNumerator, lastDenominator] = [Math.floor(shifted), 1, 1, 0];
    for (let rest = shifted - numerator; denominator ** 2 * shifted * Number.EPSILON < bestOdds;) {
      const error = Math.abs(shifted - numerator / denominator) + shifted * Number.EPSILON;
      if (error <= LARGEST_ERROR * shifted && error * denominator ** 2 < bestOdds) {
        bestOdds = error * denominator ** 2;
        best = new Fraction(BigInt(Math.sign(value) * numerator), BigInt(denominator) * decimalOf(shift).numerator);
      }
      const quotient = Math.floor(1 / rest);
      rest = 1 / rest - quotient;
      [numerator, lastNumerator] = [quotient * numerator + lastNumerator, numerator];
      [denominator, lastDenominator] = [quotient * denominator + lastDenominator, denominator];
    }
  }
  return best;
}

/**
 * A finite limit in whole units, rounded up and down. The two are equal if the limit is a multiple of the unit but for
 * rounding, so that 0.7999999999999999 does not cut off 8 tenths.
 */
export function inUnits(limit: number, unit: Fraction): { readonly up: bigint; readonly down: bigint } {
  const size = Math.abs(limit);
  const fine = COINCIDENCE * unit.toNumber();
  const error = isAsWritten(limit)
    ? Math.min(USUAL_ERROR * size, fine)
    : Math.max(USUAL_ERROR * size, Math.min(LARGEST_ERROR * Math.max(1, size), fine));
  const [exact, slack] = [decimalOf(limit), decimalOf(error)];
  return { up: -exact.negated().plus(slack).over(unit).floor(), down: exact.plus(slack).over(unit).floor() };
}
