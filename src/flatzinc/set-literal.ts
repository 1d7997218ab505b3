import type { Position } from "../support/input-error.js";
import { type IntegerSet, type Range, rangeSet, setOfRanges } from "../support/integer-set.js";
import { Limit, pastLimit } from "./limits.js";
import { boundOf, type Token } from "./token.js";

/** The range or the members in braces that the parser has just read. */
export class SetLiteral {
  holdsFloats = false;
  /** The ends of a range as written, even if it is empty. */
  low = 1;
  high = 0;
  /** Runs of members in braces, in the order written; absent for a range. */
  private runs: [number, number][] | undefined;

  get isRange(): boolean {
    return this.runs === undefined;
  }

  setRange(low: Token, high: Token): void {
    this.holdsFloats = false;
    this.low = boundOf(low);
    this.high = boundOf(high);
    this.runs = undefined;
  }

  setFloatRange(low: Token, high: Token): void {
    this.clear();
    this.addFloats(low, high);
  }

  addFloats(low: Token, high: Token): void {
    this.holdsFloats = true;
    this.addRun(low.value, high.value, low);
  }

  addRun(low: number, high: number, position: Position): void {
    if (this.runs?.length === Limit.RunsInSet) throw pastLimit(Limit.RunsInSet, "runs in one set", position);
    if (low <= high) this.runs?.push([low, high]);
  }

  clear(): void {
    this.holdsFloats = false;
    this.runs = [];
  }

  add(member: Token): void {
    const { value } = member;
    const last = this.runs?.at(-1);
    if (last && value >= last[0] && value <= last[1] + 1) last[1] = Math.max(last[1], value);
    else this.addRun(value, value, member);
  }

  /** As written, for floats have no neighbours to merge. */
  floatRanges(): readonly Range[] {
    return this.runs ?? [];
  }

  members(): IntegerSet {
    return this.runs ? setOfRanges(this.runs) : rangeSet(this.low, this.high);
  }
}
