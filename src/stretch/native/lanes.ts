import { not } from "../../engine/literal.js";
import type { Builder } from "../../variables/builder.js";
import { complementOf, newBoundaries } from "./boundaries.js";
import { Lane } from "./lane.js";

/** The lanes of a model. Get it with `builder.shared(Lanes)`, so that constraints on one sequence share literals. */
export class Lanes {
  readonly all: Lane[] = [];
  private readonly byHash = new Map<number, Lane[]>();

  constructor(private readonly builder: Builder) {}

  /**
   * The lane whose member literals these are. Until it is tightened it only defines its starts and ends. Giving the
   * `minimum` that it is about to get saves literals.
   */
  of(members: Int32Array, cyclic: boolean, minimum: number = 1): Lane {
    const { engine } = this.builder;
    // Signs are left out, so that complementary lanes meet.
    const hash = members.reduce((mixed, member) => (Math.imul(mixed, 31) + (member >> 1)) | 0, members.length);
    const bucket = this.byHash.get(hash) ?? [];
    const find = (wanted: (member: number) => number): Lane | undefined =>
      bucket.find(
        ({ boundaries }) =>
          boundaries.cyclic === cyclic &&
          boundaries.members.length === members.length &&
          boundaries.members.every((member, position) => member === wanted(members[position])),
      );

    const same = find((member) => member);
    if (same) return same;
    const opposite = find(not);
    const lane = opposite
      ? new Lane(engine, complementOf(opposite.boundaries), false)
      : new Lane(engine, newBoundaries(engine, members, cyclic, minimum), true);
    this.byHash.set(hash, [...bucket, lane]);
    this.all.push(lane);
    return lane;
  }
}
