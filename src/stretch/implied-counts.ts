import { postAtMostZero, postZero } from "../constraints/linear/post.js";
import { type Sum, SumBuilder } from "../constraints/linear/sum.js";
import type { Builder } from "../variables/builder.js";
import type { IntegerVariable } from "../variables/integer-variable.js";
import type { Lane } from "./native/lane.js";
import { type PostedStretch, PostedStretches } from "./native/post.js";
import { Tallies } from "./tallies.js";

const LONGEST_PERIOD = 64;

/** For each day of the period, how many members, starts and ends a lane has on that day. */
type LaneCounts = Readonly<Record<"members" | "starts" | "ends", readonly IntegerVariable[]>>;

/**
 * Counts across the stretches of a cyclic roster whose cover is limited day by day. Cover bounds how many stretches
 * can start and end on each day, and each end needs a start that may follow it. Clause learning cannot count, so
 * without these it meets the same shortage in every week anew.
 */
export function postImpliedCounts(builder: Builder): void {
  const circuits = builder.shared(PostedStretches).all.filter(({ lanes }) => lanes[0].boundaries.cyclic);
  if (circuits.length === 0 || builder.engine.refuted) return;
  const counter = new Counter(builder);
  for (const circuit of circuits) counter.post(circuit);
}

class Counter {
  private readonly tallies: Tallies;
  private readonly counted = new Map<string, LaneCounts>();

  constructor(private readonly builder: Builder) {
    this.tallies = new Tallies(builder);
  }

  post({ lanes, followers }: PostedStretch): void {
    const period = this.periodOf(lanes);
    if (period === undefined) return;
    const counts = lanes.map((lane) => this.countsOf(lane, period));
    // Hall's condition, on the groups of classes that the succession rules single out.
    const groups = followers.flatMap((allowed, index) => [new Set(allowed), new Set([...allowed, index])]);
    for (const group of lanes.length > 2 ? groups.filter(({ size }) => size < lanes.length) : []) {
      const leaders = counts.filter((_, index) => followers[index].every((follower) => group.has(follower)));
      for (let day = 0; day < period; day++) {
        const ending = leaders.map(({ ends }) => ends[day]);
        const starting = Array.from(group, (index) => counts[index].starts[(day + 1) % period]);
        postAtMostZero(this.builder, this.difference(ending, starting));
      }
    }
  }

  /** The shortest period, of two laps at least, on most days of which the model limits the count of some class. */
  private periodOf(lanes: readonly Lane[]): number | undefined {
    const { length } = lanes[0].boundaries.members;
    for (let period = 1; period <= Math.min(LONGEST_PERIOD, length / 2); period++) {
      const limitedDays = ({ boundaries }: Lane): number =>
        byDay(boundaries.members, period).filter((literals) => this.tallies.isLimited(literals)).length;
      if (length % period === 0 && lanes.some((lane) => 2 * limitedDays(lane) > period)) return period;
    }
    return undefined;
  }

  private countsOf({ id, boundaries, limits }: Lane, period: number): LaneCounts {
    const known = this.counted.get(`${id}/${period}`);
    if (known) return known;
    const [members, starts, ends] = [boundaries.members, boundaries.starts, boundaries.ends].map((literals) =>
      byDay(literals, period).map((column) => this.tallies.of(column)),
    );
    for (let day = 0; day < period; day++) {
      const next = (day + 1) % period;
      const recentStarts = (days: number): IntegerVariable[] =>
        Array.from({ length: days }, (_, ago) => starts[(day + period - (ago % period)) % period]);
      postZero(this.builder, this.difference([members[day], starts[next]], [members[next], ends[day]]));
      postAtMostZero(this.builder, this.difference(recentStarts(limits.minimum), [members[day]]));
      if (limits.maximum >= boundaries.members.length) continue;
      postAtMostZero(this.builder, this.difference([members[day]], recentStarts(limits.maximum)));
    }
    this.counted.set(`${id}/${period}`, { members, starts, ends });
    return { members, starts, ends };
  }

  private difference(added: readonly IntegerVariable[], subtracted: readonly IntegerVariable[]): Sum {
    const sum = new SumBuilder(this.builder);
    for (const variable of added) sum.add(1, variable);
    for (const variable of subtracted) sum.add(-1, variable);
    return sum.build();
  }
}

function byDay(literals: Int32Array, period: number): number[][] {
  const columns = Array.from({ length: period }, (): number[] => []);
  literals.forEach((literal, position) => columns[position % period].push(literal));
  return columns;
}
