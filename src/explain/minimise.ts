// Small conflicts and small ways out, among numbered rules of any kind.
import type { Task } from "./pace.js";

/** A list is a conflict: some of the chosen rules, in their order, that cannot hold together. */
export type Verdict = "satisfiable" | "undecided" | readonly number[];

/** Tries some rules together. Its effort is in proportion to `patience`; below 1 it only takes a quick look. */
export type Judge = (chosen: readonly number[], patience: number) => Task<Verdict>;

export interface Shrunk {
  readonly conflict: readonly number[];
  readonly minimal: boolean;
}

/** A longer list is first tried without each of its halves. */
const LONGEST_TRIED_SINGLY = 24;
const GROWTH = 4;
const MOST_IMPROVEMENT_TRIALS = 200;
const MOST_UNDECIDED_IMPROVEMENTS = 2;
const MOST_HITTING_NODES = 20_000;

export function isConflict(verdict: Verdict): verdict is readonly number[] {
  return typeof verdict !== "string";
}

/** Judges with ever more patience, up to a limit. */
export function* decide(judge: Judge, chosen: readonly number[], mostPatience: number = Infinity): Task<Verdict> {
  let verdict: Verdict = "undecided";
  for (let patience = 1; verdict === "undecided" && patience <= mostPatience; patience *= 2) {
    verdict = yield* judge(chosen, patience);
  }
  return verdict;
}

export interface ShrinkOptions {
  readonly mostPatience: number;
  /** Sets of rules that are first tried as wholes. By default there are none. */
  readonly groups?: readonly (readonly number[])[];
  readonly onSmaller?: (conflict: readonly number[]) => void;
}

/** Takes rules out of a conflict, the last first, for as long as it stays one. Hard trials wait for the easy ones. */
export function* shrink(judge: Judge, start: readonly number[], options: ShrinkOptions): Task<Shrunk> {
  let conflict = start;
  let waiting = [...(options.groups ?? divided(start))];
  for (let patience = 1; waiting.length > 0 && patience <= options.mostPatience; patience *= 2) {
    const stack = waiting;
    waiting = [];
    while (stack.length > 0) {
      const leaving = new Set(stack.pop());
      const group = conflict.filter((rule) => leaving.has(rule));
      if (group.length === 0) continue;
      const verdict = yield* judge(without(conflict, group), patience);
      if (isConflict(verdict)) {
        conflict = verdict;
        options.onSmaller?.(conflict);
      } else if (verdict === "undecided") {
        waiting.unshift(...(group.length > LONGEST_TRIED_SINGLY || patience > 1 ? divided(group) : [group]));
      } else if (group.length > 1) {
        stack.unshift(...divided(group));
      }
    }
  }
  return { conflict, minimal: !waiting.flat().some((rule) => conflict.includes(rule)) };
}

function divided(rules: readonly number[]): number[][] {
  if (rules.length <= LONGEST_TRIED_SINGLY) return rules.map((rule) => [rule]);
  return [rules.slice(0, rules.length >> 1), rules.slice(rules.length >> 1)];
}

export function without(rules: readonly number[], unwanted: readonly number[]): number[] {
  const set = new Set(unwanted);
  return rules.filter((rule) => !set.has(rule));
}

/**
 * Reports ever smaller sets of rules without which the others hold, with a liking for the first rules. It takes one
 * rule from each conflict that it meets. Since a way out must meet every conflict, it then tries the smallest sets
 * that meet those known, its hitting sets.
 */
export function* findWayOut(
  judge: Judge,
  all: readonly number[],
  first: readonly number[],
  mostPatience: number,
  onWayOut: (rules: readonly number[]) => void,
): Task {
  const conflicts = [first];
  const meet = function* (conflict: readonly number[], tried: number): Task {
    conflicts.push(conflict.length < tried ? conflict : (yield* shrink(judge, conflict, { mostPatience: 1 })).conflict);
  };

  let best: number[] = [];
  let patience = 1;
  for (let attempt = 0; ;) {
    const conflict = conflicts[conflicts.length - 1];
    if (conflict.length === 0 || patience > mostPatience) return;
    // Where one rule leaves a hard problem, more go, from the start of the conflict and from its end in turn.
    const count = GROWTH ** (attempt >> 1);
    const taken = attempt % 2 === 0 ? conflict.slice(0, count) : conflict.slice(-count);
    const rest = without(all, [...best, ...taken]);
    const verdict = yield* judge(rest, patience);
    const saysNothing = isConflict(verdict) && verdict.length === rest.length && taken.length < conflict.length;
    if (verdict === "undecided" || saysNothing) {
      if (verdict === "undecided" && attempt % 2 === 1) patience *= 2;
      attempt++;
      continue;
    }
    best.push(...taken);
    if (verdict === "satisfiable") break;
    yield* meet(verdict, rest.length);
    attempt = 0;
  }
  onWayOut(best);

  for (
    let trial = 0, undecided = 0;
    trial < MOST_IMPROVEMENT_TRIALS && undecided < MOST_UNDECIDED_IMPROVEMENTS;
    trial++
  ) {
    const candidate = smallestHittingSet(conflicts, best.length - 1);
    if (!candidate) break;
    const rest = without(all, candidate);
    const verdict = yield* judge(rest, patience);
    if (verdict === "satisfiable") return onWayOut(candidate);
    if (verdict === "undecided") undecided++;
    if (verdict === "undecided") conflicts.push(rest);
    else yield* meet(verdict, rest.length);
  }
  for (const rule of [...best].reverse()) {
    const fewer = without(best, [rule]);
    if (!meetsAll(fewer, conflicts) || (yield* judge(without(all, fewer), patience)) !== "satisfiable") continue;
    onWayOut((best = fewer));
  }
}

function meetsAll(rules: readonly number[], sets: readonly (readonly number[])[]): boolean {
  return sets.every((set) => set.some((rule) => rules.includes(rule)));
}

/** Nothing if there is none of at most this size, or if the search for it grows too long. */
function smallestHittingSet(sets: readonly (readonly number[])[], mostSize: number): number[] | undefined {
  let nodes = 0;
  const search = (open: readonly (readonly number[])[], room: number): number[] | undefined => {
    if (open.length === 0) return [];
    if (++nodes > MOST_HITTING_NODES || disjointCount(open) > room) return undefined;
    for (const rule of open[0]) {
      const rest = search(
        open.filter((set) => !set.includes(rule)),
        room - 1,
      );
      if (rest) return [rule, ...rest];
    }
    return undefined;
  };
  const shortestFirst = [...sets].sort((left, right) => left.length - right.length);
  for (let size = disjointCount(shortestFirst); size <= mostSize; size++) {
    const found = search(shortestFirst, size);
    if (found) return found;
  }
  return undefined;
}

/** A lower bound on the size of a hitting set. */
function disjointCount(sets: readonly (readonly number[])[]): number {
  const used = new Set<number>();
  let count = 0;
  for (const set of sets) {
    if (set.some((rule) => used.has(rule))) continue;
    for (const rule of set) used.add(rule);
    count++;
  }
  return count;
}
