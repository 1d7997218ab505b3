// Sums of local functions in a normal form, so that sums which differ by a factor and an offset are one object.
import { type IntegerSet, rangeSet } from "../support/integer-set.js";
import { type Diagrams, FLOOR_QUOTIENT, Local, type Node, nodesOf, NOWHERE, PLUS, TIMES } from "./diagrams.js";
import { TupleTable } from "../support/tuple-table.js";

/** `constant` plus each weight times its part. */
export interface Combination<Part> {
  readonly parts: readonly Part[];
  readonly weights: readonly number[];
  readonly constant: number;
}

/** A sum that becomes a counter or a link, if anything limits or prices it. Its parts ascend by cell. */
export interface Total extends Combination<Local> {
  readonly lower: number;
  readonly upper: number;
  allowed: IntegerSet;
  /** What each value costs, from `lower` on. */
  costs?: number[];
}

/** `factor * unit + offset`. */
export interface Multiple<Unit> {
  readonly unit: Unit;
  readonly factor: number;
  readonly offset: number;
}

export class Totals {
  readonly all: Total[] = [];
  private readonly ids = new TupleTable();
  private readonly units = new Map<Node, Multiple<Node>>();

  constructor(private readonly diagrams: Diagrams) {}

  /** The same sum with its parts in order: one for each cell that is read alone, and no two multiples of each other. */
  normalised(sum: Combination<Local>): Combination<Local> {
    const { diagrams } = this;
    const order = orderOf(sum.parts);
    const parts: Local[] = [];
    const weights: number[] = [];
    let { constant } = sum;
    for (let next = 0; next < order.length;) {
      let part = sum.parts[order[next]];
      let weight = sum.weights[order[next++]];
      for (; next < order.length && sum.parts[order[next]].cell === part.cell; next++) {
        const other = sum.parts[order[next]];
        if (other.node.reach > 0) break;
        part = diagrams.apply(PLUS, this.scaled(part, weight), this.scaled(other, sum.weights[order[next]]));
        weight = 1;
        if (part.cell === NOWHERE) [part, weight, constant] = [other, 0, constant + part.lower];
      }
      const { unit, factor, offset } = this.unitOf(part.node);
      constant += weight * offset;
      let same = parts.length - 1;
      while (same >= 0 && parts[same].cell === part.cell && parts[same].node !== unit) same--;
      if (same >= 0 && parts[same].cell === part.cell) weights[same] += weight * factor;
      else {
        parts.push(unit === part.node ? part : new Local(part.cell, unit));
        weights.push(weight * factor);
      }
    }
    if (!weights.includes(0)) return { parts, weights, constant };
    const counts = (_: unknown, index: number): boolean => weights[index] !== 0;
    return { parts: parts.filter(counts), weights: weights.filter(counts), constant };
  }

  /** Takes a normalised sum with at least one part. */
  totalOf({ parts, weights, constant }: Combination<Local>): Multiple<Total> {
    const balance = weights.reduce((sum, weight) => sum + Math.sign(weight), 0);
    const factor = weights.reduce(greatestCommonDivisor, 0) * Math.sign(balance || weights[0]);
    const reduced = factor === 1 ? weights : weights.map((weight) => weight / factor);
    let [lower, upper] = [0, 0];
    for (let index = 0; index < parts.length; index++) {
      const weight = reduced[index];
      if (weight < 0) lower += weight * parts[index].upper;
      else upper += weight * parts[index].upper;
    }
    return { unit: this.interned(parts, reduced, lower, upper), factor, offset: constant };
  }

  /** The same total of the cells `distance` later. */
  moved({ parts, weights, lower, upper }: Total, distance: number): Total {
    return this.interned(
      parts.map((part) => part.moved(distance)),
      weights,
      lower,
      upper,
    );
  }

  /** The sum as one function. */
  joined({ parts, weights, constant }: Combination<Local>): Local {
    const { diagrams } = this;
    const scaled = parts.map((part, index) => this.scaled(part, weights[index]));
    const sum = scaled.length > 0 ? diagrams.fold(PLUS, scaled) : diagrams.zero;
    return constant === 0 ? sum : diagrams.apply(PLUS, sum, diagrams.constant(constant));
  }

  private interned(parts: readonly Local[], weights: readonly number[], lower: number, upper: number): Total {
    const { ids, diagrams } = this;
    for (let index = 0; index < parts.length; index++) {
      const weight = weights[index];
      ids
        .push(parts[index].cell)
        .push(parts[index].node.id)
        .push(weight === 1 ? -1 : diagrams.constant(weight).node.id);
    }
    return (this.all[ids.intern()] ??= {
      parts,
      weights,
      constant: 0,
      lower,
      upper,
      allowed: rangeSet(lower, upper),
      costs: undefined,
    });
  }

  private scaled(local: Local, factor: number): Local {
    return factor === 1 ? local : this.diagrams.apply(TIMES, local, this.diagrams.constant(factor));
  }

  /** A unit's least value is 0 and its values have no common factor. Of the two such, it is the more often 0. */
  private unitOf(node: Node): Multiple<Node> {
    let multiple = this.units.get(node);
    if (multiple) return multiple;
    const { diagrams } = this;
    const { lower, upper } = node;
    const nodes = nodesOf(node);
    let divisor = 0;
    for (const { arcs, lower: value } of nodes) {
      if (arcs.length === 0) divisor = greatestCommonDivisor(divisor, value - lower);
    }
    const excess = shareOf(node, upper, new Map()) - shareOf(node, lower, new Map());
    const isFlipped = excess === 0 ? firstExtremeOf(node, nodes) === upper : excess > 0;
    const [factor, offset] = isFlipped ? [-divisor, upper] : [divisor, lower];
    const shifted = diagrams.apply(PLUS, new Local(0, node), diagrams.constant(-offset));
    multiple = { unit: diagrams.apply(FLOOR_QUOTIENT, shifted, diagrams.constant(factor)).node, factor, offset };
    this.units.set(node, multiple);
    return multiple;
  }
}

/** The indices of the parts by cell, and within a cell by reach. */
function orderOf(parts: readonly Local[]): number[] {
  const compare = (left: number, right: number): number =>
    parts[left].cell - parts[right].cell ||
    parts[left].node.reach - parts[right].node.reach ||
    parts[left].node.id - parts[right].node.id;
  const order = parts.map((_, index) => index);
  return order.every((index) => index === 0 || compare(index - 1, index) <= 0) ? order : order.sort(compare);
}

/** The chance of a value, if each letter is as likely as the others. */
function shareOf(node: Node, value: number, shares: Map<Node, number>): number {
  if (node.arcs.length === 0) return Number(node.lower === value);
  let share = shares.get(node);
  if (share === undefined) {
    share = node.arcs.reduce((sum, arc) => sum + shareOf(arc.node, value, shares), 0) / node.arcs.length;
    shares.set(node, share);
  }
  return share;
}

function firstExtremeOf({ lower, upper }: Node, nodes: Iterable<Node>): number {
  for (const node of nodes) {
    if (node.arcs.length === 0 && (node.lower === lower || node.lower === upper)) return node.lower;
  }
  return lower;
}

function greatestCommonDivisor(left: number, right: number): number {
  return right === 0 ? Math.abs(left) : greatestCommonDivisor(right, left % right);
}
