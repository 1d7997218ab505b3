import { describe, expect, it } from "vitest";
import { checkSequence } from "../../src/index.js";

describe("checkSequence with prices and history", () => {
  const prices = { val: [1], lmin: [3], lmax: [4], under: [10], over: [1] };

  it("gives each stretch that pays, with the limit that it breaks", () => {
    expect(checkSequence([1, 0, 1, 1, 1, 1, 1, 0, 1], { ...prices, shape: "after" })).toEqual([
      { position: 0, span: 1, value: 1, kind: "too-short", limit: 3, cost: 20 },
      { position: 2, span: 5, value: 1, kind: "too-long", limit: 4, cost: 1 },
    ]);
  });

  it("charges only what the sequence adds to its past", () => {
    expect(checkSequence([1, 0, 1, 1], { ...prices, past: [1, 1, 1, 1, 1] })).toEqual([
      { position: -5, span: 6, value: 1, kind: "too-long", limit: 4, cost: 1 },
    ]);
    expect(checkSequence([], { ...prices, past: [1] })).toEqual([]);
  });

  it("prices named values by a table", () => {
    expect(checkSequence(["E", "L", "off", "L"], { parts: [["E", "L"]], price: [[7, -2]] })).toEqual([
      { position: 0, span: 2, value: "E", kind: "priced", cost: -2 },
      { position: 3, span: 1, value: "L", kind: "priced", cost: 7 },
    ]);
  });

  it("holds hard limits and successors across the border", () => {
    const limits = { val: [1], lmin: [2], lmax: [3], next: [[0]] };
    expect(checkSequence([2], { ...limits, past: [1] }).map(({ kind }) => kind)).toEqual([
      "too-short",
      "forbidden-successor",
    ]);
    expect(checkSequence([0, 1], { ...limits, past: [1, 1, 1, 1] })).toEqual([]);
  });

  it("names a broken restriction", () => {
    expect(() => checkSequence([1], { ...prices, over: [-1] })).toThrow("stretch_path_cost: value 1 has over -1");
    expect(() => checkSequence([1], { ...prices, past: [1], shape: "open" })).toThrow(
      'past goes with the shape "after"',
    );
  });
});
