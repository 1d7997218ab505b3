import { postAtMostZero, postZero } from "../../constraints/linear/post.js";
import { type Sum, SumBuilder } from "../../constraints/linear/sum.js";
import type { Literal } from "../../engine/literal.js";
import { sequenceRuleOf } from "../../stretch/calls.js";
import type { Lane } from "../../stretch/native/lane.js";
import { type PostedStretch, PostedStretches } from "../../stretch/native/post.js";
import { FORBIDDEN, type RowAutomaton, type Structure } from "../../structure/structure.js";
import { type IntegerSet, intersection } from "../../support/integer-set.js";
import type { Builder } from "../../variables/builder.js";
import type { IntegerVariable } from "../../variables/integer-variable.js";
import type { Problem } from "../problem.js";
import { type Count, countsOf, isQuota } from "./counts.js";
import { impliedRange, type Selection, Tallies } from "./tallies.js";

/** For each day of the period, how many members, starts and ends a lane has on that day. */
type LaneCounts = Readonly<Record<"members" | "starts" | "ends", readonly IntegerVariable[]>>;

/** For each day of a period, the quotas that count the cells of that day alone. */
type Cover = readonly (readonly Count[])[];

export function postedCircuits(builder: Builder): PostedStretch[] {
  return builder.shared(PostedStretches).all.filter(({ lanes }) => lanes[0].boundaries.cyclic);
}

/**
 * Counts across the stretches of a cyclic roster whose cover is limited day by day. Cover bounds how many stretches
 * can start and end on each day, and each end needs a start that may follow it. Clause learning cannot count, so
 * without these it meets the same shortage in every week anew. Gives the number of circuits that were counted.
 */
export function postImpliedCounts(problem: Problem, structure: Structure): number {
  const { builder, bindings, model, tuning } = problem;
  const unmatched = new Set(postedCircuits(builder));
  const circuitCount = unmatched.size;
  if (circuitCount === 0) return 0;
  const quotas = countsOf({ ...structure, links: [] }, 2).filter(isQuota);
  const poster = new CountPoster(builder);
  structure.rows.forEach(({ automata }, row) => {
    const own = quotas.filter(({ terms }) => terms[0].row === row);
    for (const automaton of automata) {
      const call = automaton.stretch?.rules.shape === "circuit" && sequenceRuleOf(model, automaton.stretch.constraint);
      const cover = call && coverOf(own, automaton.positions, tuning.longestPeriod);
      if (!cover) continue;
      const variables = Array.from(call.sequence, (term) => bindings.integer(term));
      for (const circuit of unmatched) {
        if (!describes(automaton, variables, circuit)) continue;
        unmatched.delete(circuit);
        poster.post(circuit, automaton, cover);
      }
    }
  });
  return circuitCount - unmatched.size;
}

/** Whether an automaton on these variables reads the circuit's sequence, and can tell its classes apart. */
function describes(
  { automaton }: RowAutomaton,
  variables: readonly IntegerVariable[],
  circuit: PostedStretch,
): boolean {
  const isSplit = (symbol: IntegerSet): boolean =>
    circuit.classes.filter(({ values }) => intersection(symbol, values).length > 0).length > 1;
  const sameLength = variables.length === circuit.variables.length;
  return (
    sameLength &&
    variables.every((each, index) => each === circuit.variables[index]) &&
    !automaton.symbols.some(isSplit)
  );
}

/** The longest period, of two laps at least, on most days of which a quota counts most of the laps. */
function coverOf(quotas: readonly Count[], positions: readonly number[], longestPeriod: number): Cover | undefined {
  const indexOf = new Map(positions.map((position, index) => [position, index]));
  for (let period = Math.min(longestPeriod, positions.length >> 1); period >= 1; period--) {
    if (positions.length % period !== 0) continue;
    const cover = Array.from({ length: period }, (): Count[] => []);
    for (const quota of quotas) {
      const days = quota.terms.map(({ position }) => (indexOf.get(position) ?? NaN) % period);
      if (2 * period * days.length > positions.length && days.every((day) => day === days[0]))
        cover[days[0]].push(quota);
    }
    if (2 * cover.filter(({ length }) => length > 0).length > period) return cover;
  }
  return undefined;
}

class CountPoster {
  private readonly tallies: Tallies;
  private readonly counted = new Map<string, LaneCounts>();

  constructor(private readonly builder: Builder) {
    this.tallies = new Tallies(builder);
  }

  post({ classes, lanes, followers }: PostedStretch, automaton: RowAutomaton, cover: Cover): void {
    const { builder } = this;
    const period = cover.length;
    const counts = lanes.map((lane, index) =>
      this.countsOf(lane, byDay(cellsOf(automaton, classes[index].values), period), cover),
    );
    for (let day = 0; day < period && lanes.length > 2; day++) {
      const members = counts.map(({ members }) => members[day]);
      postZero(builder, this.difference(members, [builder.constant(automaton.positions.length / period)]));
    }
    // Hall's condition, on the groups of classes that the succession rules single out.
    const groups = followers.flatMap((allowed, index) => [new Set(allowed), new Set([...allowed, index])]);
    for (const group of lanes.length > 2 ? groups.filter(({ size }) => size < lanes.length) : []) {
      const leaders = counts.filter((_, index) => followers[index].every((follower) => group.has(follower)));
      for (let day = 0; day < period; day++) {
        const ending = leaders.map(({ ends }) => ends[day]);
        const starting = Array.from(group, (index) => counts[index].starts[(day + 1) % period]);
        postAtMostZero(builder, this.difference(ending, starting));
      }
    }
  }

  private countsOf({ id, boundaries, limits }: Lane, cells: readonly SelectedCell[][], cover: Cover): LaneCounts {
    const period = cover.length;
    const known = this.counted.get(`${id}/${period}`);
    if (known) return known;
    const members = byDay<Literal>(boundaries.members, period).map((literals, day) => {
      const selection: Selection = new Map(cells[day]);
      return this.tallies.of(literals, impliedRange(selection, cover[day]));
    });
    const [starts, ends] = [boundaries.starts, boundaries.ends].map((literals) =>
      byDay<Literal>(literals, period).map((column) => this.tallies.of(column)),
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

type SelectedCell = readonly [position: number, letters: readonly boolean[]];

/** For each cell that the automaton reads, the letters that put it in a class. */
function cellsOf({ automaton, positions, symbols }: RowAutomaton, values: IntegerSet): SelectedCell[] {
  const isMember = automaton.symbols.map((symbol) => intersection(symbol, values).length > 0);
  return positions.map((position, index) => [
    position,
    symbols[index].map((symbol) => symbol !== FORBIDDEN && isMember[symbol]),
  ]);
}

function byDay<Item>(items: Iterable<Item>, period: number): Item[][] {
  const columns = Array.from({ length: period }, (): Item[] => []);
  Array.from(items).forEach((item, index) => columns[index % period].push(item));
  return columns;
}
