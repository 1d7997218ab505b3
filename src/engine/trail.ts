import { filled, grown } from "../support/arrays.js";
import { type Literal, TRUE, Truth } from "./literal.js";
import { assert } from "./propagator.js";

/** The four words kept for each variable, side by side so that they share a cache line. */
const enum Field {
  Level,
  Position,
  Reason,
  Detail,
}

/** The true literals in the order of their assignment, each with its level and reason. */
export class Trail {
  /** A `Truth` for each literal. */
  values = new Int8Array(0);
  literals = filled(0, TRUE);
  length = 0;
  level = 0;
  /** The levels up to this one count as facts: explanations and learnt clauses may leave out their literals. */
  factLevel = 0;
  private records = new Int32Array(0);

  reserve(variables: number): void {
    this.values = grown(this.values, 2 * variables);
    this.literals = grown(this.literals, variables);
    this.records = grown(this.records, 4 * variables);
  }

  assign(literal: Literal, reason: number, detail: number): void {
    COSTLY: assert(this.values[literal] === Truth.Unassigned, "a literal is assigned once");
    const { values, records } = this;
    const record = (literal >> 1) << 2;
    values[literal] = Truth.True;
    values[literal ^ 1] = Truth.False;
    records[record + Field.Level] = this.level;
    records[record + Field.Position] = this.length;
    records[record + Field.Reason] = reason;
    records[record + Field.Detail] = detail;
    this.literals[this.length++] = literal;
  }

  wasTrue(literal: Literal, position: number): boolean {
    return this.values[literal] === Truth.True && this.positionOf(literal) < position;
  }

  // These take an assigned literal of either sign.

  levelOf(literal: Literal): number {
    return this.records[((literal >> 1) << 2) + Field.Level];
  }

  positionOf(literal: Literal): number {
    return this.records[((literal >> 1) << 2) + Field.Position];
  }

  reasonOf(literal: Literal): number {
    return this.records[((literal >> 1) << 2) + Field.Reason];
  }

  detailOf(literal: Literal): number {
    return this.records[((literal >> 1) << 2) + Field.Detail];
  }

  setDetail(literal: Literal, detail: number): void {
    this.records[((literal >> 1) << 2) + Field.Detail] = detail;
  }
}
