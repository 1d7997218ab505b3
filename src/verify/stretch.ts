import { contains, type IntegerSet } from "../support/integer-set.js";
import type { Call, Truth, Truths } from "./call.js";

/** A stretch at an open end is cut. A `started` sequence has a whole first stretch and a cut last one. */
type Ends = "closed" | "open" | "started" | "joined";

interface Component {
  readonly size: number;
  readonly isCut: boolean;
}

/** The Catalog's graph model: join neighbouring positions that both hold a value of `part`. */
function components(x: readonly number[], part: IntegerSet, ends: Ends = "closed"): Component[] {
  const member = x.map((value) => contains(part, value));
  if (ends === "joined" && x.length > 0 && member.every(Boolean)) return [{ size: x.length, isCut: false }];
  const holds = (position: number): boolean => member[ends === "joined" ? (position + x.length) % x.length : position];
  return x.flatMap((_, last) => {
    if (!holds(last) || holds(last + 1)) return [];
    let size = 1;
    while (holds(last - size)) size++;
    const isLastCut = last === x.length - 1 && (ends === "open" || ends === "started");
    return [{ size, isCut: isLastCut || (size === last + 1 && ends === "open") }];
  });
}

/** What a stretch of the `k`th part pays. */
type Pricing = (k: number, component: Component) => number;

function byLimits(lmin: number[], lmax: number[], under = lmin.map(() => 1), over = under): Pricing {
  return (k, { size, isCut }) =>
    under[k] * (isCut ? 0 : Math.max(0, lmin[k] - size)) + over[k] * Math.max(0, size - lmax[k]);
}

function byTable(rows: number, cells: number[]): Pricing {
  const width = cells.length / rows;
  return (k, { size, isCut }) => {
    const ownAndLonger = cells.slice(k * width + Math.min(size, width) - 1, (k + 1) * width);
    return isCut ? ownAndLonger.reduce((least, price) => Math.min(least, price)) : ownAndLonger[0];
  };
}

/** A call of any shape, with the arguments behind `x` counted from 1. Only a `started` one has a past. */
class Sequence {
  readonly past: number[];
  readonly x: number[];
  readonly parts: IntegerSet[];
  readonly arity: number;
  private readonly offset: number;

  constructor(
    private readonly call: Call,
    private readonly ends: Ends,
  ) {
    this.offset = ends === "started" ? 1 : 0;
    this.past = ends === "started" ? call.integers(0) : [];
    this.x = call.integers(this.offset);
    this.parts = call.sets(this.offset + 1);
    this.arity = call.arity - this.offset;
  }

  integers(index: number): number[] {
    return this.call.integers(this.offset + index);
  }

  cost(pricing: Pricing): number {
    const costOf = (values: number[]): number =>
      this.parts
        .flatMap((part, k) => components(values, part, this.ends).map((component) => pricing(k, component)))
        .reduce((sum, price) => sum + price, 0);
    return costOf([...this.past, ...this.x]) - costOf(this.past);
  }

  keepsSuccessors(): boolean {
    const next = this.call.sets(this.offset + 4);
    const values = [...this.past.slice(-1), ...this.x, ...(this.ends === "joined" ? [this.x[0]] : [])];
    return values.slice(1).every((successor, position) => {
      const k = this.parts.findIndex((part) => contains(part, values[position]));
      return k < 0 || next.length === 0 || contains(this.parts[k], successor) || contains(next[k], successor);
    });
  }
}

function hard(ends: Ends): Truth {
  return (call) => {
    const sequence = new Sequence(call, ends);
    const isWithinLimits = sequence.cost(byLimits(sequence.integers(2), sequence.integers(3))) === 0;
    return isWithinLimits && (sequence.arity === 4 || sequence.keepsSuccessors());
  };
}

function priced(ends: Ends): Truth {
  return (call) => {
    const sequence = new Sequence(call, ends);
    const pricing =
      sequence.arity === 4
        ? byTable(sequence.parts.length, sequence.integers(2))
        : byLimits(sequence.integers(2), sequence.integers(3), sequence.integers(4), sequence.integers(5));
    return sequence.cost(pricing) === call.integer(call.arity - 1);
  };
}

/** With variable arguments the restrictions are part of the constraint. */
function variableLimits(ends: Ends): Truth {
  return (call) => {
    const [x, val, lmin, lmax] = [0, 1, 2, 3].map(call.integers);
    const areAllowed = lmin.every((least, k) => least >= 0 && least <= lmax[k] && least <= x.length);
    return new Set(val).size === val.length && areAllowed && hard(ends)(call);
  };
}

function fixedOrVariable(ends: Ends): Truth {
  return (call) => ([1, 2, 3].some((index) => call.hasVariables?.(index)) ? variableLimits : hard)(ends)(call);
}

function jacopStretch(call: Call): boolean {
  const [val, lmin, lmax, x] = [0, 1, 2, 3].map(call.integers);
  return (
    x.every((value) => val.includes(value)) &&
    call.sets(0).every((part, k) => components(x, part).every(({ size }) => lmin[k] <= size && size <= lmax[k]))
  );
}

function forcedShiftStretch(call: Call): boolean {
  const [x, val, occurs] = [0, 1, 5].map(call.integers);
  return hard("closed")(call) && val.every((value, k) => x.includes(value) === (occurs[k] === 1));
}

function spans(call: Call): boolean {
  const [x, shortest, longest] = [0, 2, 3].map(call.integers);
  return call.sets(1).every((part, k) => {
    const sizes = components(x, part).map(({ size }) => size);
    sizes.sort((left, right) => left - right);
    return shortest[k] === (sizes.at(0) ?? 0) && longest[k] === (sizes.at(-1) ?? 0);
  });
}

function pattern(call: Call): boolean {
  const [x, width, cells] = [call.integers(0), call.integer(1), call.integers(2)];
  const windowAt = (values: number[], start: number): string => values.slice(start, start + width).join();
  const rows = new Set(Array.from({ length: cells.length / width }, (_, row) => windowAt(cells, row * width)));
  const values = x.filter((value, position) => value !== x[position - 1]);
  return values.every((_, start) => start + width > values.length || rows.has(windowAt(values, start)));
}

export const stretchTruths: Truths = {
  stretch_path: fixedOrVariable("closed"),
  stretch_path_open: hard("open"),
  stretch_circuit: fixedOrVariable("joined"),
  stretch_path_after: hard("started"),
  stretch_path_cost: priced("closed"),
  stretch_path_open_cost: priced("open"),
  stretch_circuit_cost: priced("joined"),
  stretch_path_after_cost: priced("started"),
  stretch_path_var: variableLimits("closed"),
  stretch_circuit_var: variableLimits("joined"),
  stretch_path_partition: hard("closed"),
  stretch_circuit_partition: hard("joined"),
  stretch: jacopStretch,
  forced_shift_stretch: forcedShiftStretch,
  stretch_path_spans: spans,
  pattern,
};
