import { grown } from "../support/grow.js";
import { type Literal, Truth } from "./literal.js";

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
  literals = new Int32Array(0);
  length = 0;
  level = 0;
  private records = new Int32Array(0);

  reserve(variables: number): void {
    this.values = grown(this.values, 2 * variables);
    this.literals = grown(this.literals, variables);
    this.records = grown(this.records, 4 * variables);
  }

  /** The literal must be unassigned. */
  assign(literal: Literal, reason: number, detail: number): void {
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
