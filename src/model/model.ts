import type { Position } from "../support/input-error.js";
import type { IntegerSet } from "../support/integer-set.js";
import { ConstraintStore } from "./constraint-store.js";
import { type Term, TermStore } from "./term-store.js";

/** An annotation of the solve item, or one of its arguments. A bare name is a call without arguments. */
export type Annotation =
  | { readonly kind: "call"; readonly name: string; readonly arguments: readonly Annotation[] }
  | { readonly kind: "term"; readonly term: Term }
  /** An array, named or literal, that holds only terms. An empty array is of this kind. */
  | { readonly kind: "terms"; readonly terms: Int32Array }
  | { readonly kind: "list"; readonly items: readonly Annotation[] }
  | { readonly kind: "float"; readonly value: number }
  | { readonly kind: "string"; readonly value: string };

/** What 1 is worth in an integer term that stands for a float. It is positive. */
export type Unit = readonly [numerator: number, denominator: number];

/** The number that the user knows a term's value as. */
export function unscaled(value: number, unit: Unit | undefined): number {
  return unit ? (value * unit[0]) / unit[1] + 0 : value;
}

export interface Objective {
  readonly direction: "minimize" | "maximize";
  readonly term: Term;
  /** Only for a float. */
  readonly unit?: Unit;
}

export interface Goal {
  /** Absent in a satisfaction problem. */
  readonly objective?: Objective;
  readonly annotations: readonly Annotation[];
  readonly position?: Position;
}

export interface Output {
  readonly name: string;
  /** One term for a scalar. */
  readonly terms: Int32Array;
  /** For each term, if they stand for floats. */
  readonly units?: readonly Unit[];
  /** The first and last index of each dimension of an array; absent for a scalar. */
  readonly dimensions?: readonly (readonly [first: number, last: number])[];
}

/** The value of every term in one solution. A Boolean is 0 or 1. */
export interface Assignment {
  integer(term: Term): number;
  set(term: Term): IntegerSet;
}

/** A problem as FlatZinc states it. */
export class Model {
  readonly terms = new TermStore();
  readonly constraints = new ConstraintStore();
  readonly outputs: Output[] = [];
  goal: Goal = { annotations: [] };
}
