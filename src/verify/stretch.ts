import { contains, type IntegerSet, rangeSet } from "../support/integer-set.js";
import type { Call, Truth, Truths } from "./call.js";

type Ends = "closed" | "open" | "joined";

/**
 * The Catalog's graph model: join neighbouring positions that both hold a value of `part`. Each connected component
 * is given by its last position and its size.
 */
function components(x: readonly number[], part: IntegerSet, ends: Ends): { last: number; size: number }[] {
  const member = x.map((value) => contains(part, value));
  if (member.every(Boolean)) return [{ last: x.length - 1, size: x.length }];
  const holds = (position: number): boolean => member[ends === "joined" ? (position + x.length) % x.length : position];
  return x.flatMap((_, last) => {
    if (!holds(last) || holds(last + 1)) return [];
    let size = 1;
    while (holds(last - size)) size++;
    return [{ last, size }];
  });
}

function singletons(values: readonly number[]): IntegerSet[] {
  return values.map((value) => rangeSet(value, value));
}

function withinLimits(ends: Ends, x: number[], parts: IntegerSet[], lmin: number[], lmax: number[]): boolean {
  return parts.every((part, k) =>
    components(x, part, ends).every(({ last, size }) => {
      const isCut = ends === "open" && (last === x.length - 1 || size === last + 1);
      return size <= lmax[k] && (size >= lmin[k] || isCut);
    }),
  );
}

function successorsAllowed(ends: Ends, x: number[], val: number[], next: IntegerSet[]): boolean {
  const successors = ends === "joined" ? [...x.slice(1), x[0]] : x.slice(1);
  return successors.every((successor, position) => {
    const k = val.indexOf(x[position]);
    return k < 0 || successor === x[position] || contains(next[k], successor);
  });
}

/** With variable arguments the restrictions are part of the constraint. With fixed ones they hold. */
function listed(ends: Ends): Truth {
  return (call) => {
    const [x, val, lmin, lmax] = [0, 1, 2, 3].map(call.integers);
    return (
      new Set(val).size === val.length &&
      lmin.every((least, k) => least >= 0 && least <= lmax[k] && (least <= x.length || ends === "open")) &&
      withinLimits(ends, x, singletons(val), lmin, lmax) &&
      (call.arity === 4 || successorsAllowed(ends, x, val, call.sets(4)))
    );
  };
}

function partition(ends: Ends): Truth {
  return (call) => withinLimits(ends, call.integers(0), call.sets(1), call.integers(2), call.integers(3));
}

function jacopStretch(call: Call): boolean {
  const [val, lmin, lmax, x] = [0, 1, 2, 3].map(call.integers);
  return x.every((value) => val.includes(value)) && withinLimits("closed", x, singletons(val), lmin, lmax);
}

function forcedShiftStretch(call: Call): boolean {
  const [x, val, occurs] = [0, 1, 5].map(call.integers);
  return listed("closed")(call) && val.every((value, k) => x.includes(value) === (occurs[k] === 1));
}

function spans(call: Call): boolean {
  const [x, val, shortest, longest] = [0, 1, 2, 3].map(call.integers);
  return singletons(val).every((part, k) => {
    const sizes = components(x, part, "closed").map(({ size }) => size);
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
  stretch_path: listed("closed"),
  stretch_path_var: listed("closed"),
  stretch_path_open: listed("open"),
  stretch_circuit: listed("joined"),
  stretch_circuit_var: listed("joined"),
  stretch_path_partition: partition("closed"),
  stretch_circuit_partition: partition("joined"),
  stretch: jacopStretch,
  forced_shift_stretch: forcedShiftStretch,
  stretch_path_spans: spans,
  pattern,
};
