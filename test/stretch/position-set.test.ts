import { expect, it } from "vitest";
import { Trailed } from "../../src/engine/trailed.js";
import { PositionSet } from "../../src/stretch/native/position-set.js";
import { Random } from "../../src/support/random.js";

it.each([1, 31, 32, 33, 1024, 1025, 40_000])(
  "finds the neighbours among %i positions, also after undoing",
  (length) => {
    const random = new Random(length);
    for (const cyclic of [false, true]) {
      const words = new Trailed(Int32Array);
      const set = new PositionSet(words, length, cyclic);
      const check = (members: Set<number>) => {
        const laps = cyclic ? [-2, -1, 0, 1, 2] : [0];
        const unrolled = laps.flatMap((lap) => [...members].map((member) => member + lap * length));
        const from = random.below(3 * length) - length;
        const bounded = (found: number) => (Math.abs(found) > 4 * length ? found * Infinity : found);
        expect(bounded(set.next(from))).toBe(Math.min(...unrolled.filter((member) => member >= from)));
        expect(bounded(set.previous(from))).toBe(Math.max(...unrolled.filter((member) => member <= from)));
      };
      const members = new Set([random.below(length)]);
      for (const member of members) set.add(member);
      const atRoot = new Set(members);
      words.logging = true;
      for (let step = 0; step < 300; step++) {
        const removal = members.size > 0 && random.below(2) === 0;
        const position = removal ? [...members][random.below(members.size)] : random.below(length);
        for (const target of [set, members]) target[removal ? "delete" : "add"](position);
        check(members);
      }
      words.undoTo(0);
      for (let step = 0; step < 20; step++) check(atRoot);
    }
  },
);
