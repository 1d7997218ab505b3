import type { PostedStretch } from "../../stretch/native/post.js";
import { contains } from "../../support/integer-set.js";

export const NO_STATE = -1;

/** The product of the automata of the circuit constraints on one sequence. Values are numbered from 0. */
export interface CycleAutomaton {
  readonly stateCount: number;
  readonly valueCount: number;
  /** By `state * valueCount + value`. */
  readonly transitions: Int32Array;
  /** For each state, the last two values read, as `older * valueCount + newer`. */
  readonly histories: Int32Array;
  /** A state depends on at most this many of the last values. */
  readonly memory: number;
}

/** The last two values, and then the span so far under each constraint. */
type State = readonly number[];

/** Undefined if it would have more than `mostStates`. */
export function cycleAutomaton(
  stretches: readonly PostedStretch[],
  values: readonly number[],
  mostStates: number,
): CycleAutomaton | undefined {
  const { length } = stretches[0].variables;
  const rules = stretches.map(({ classes, lanes, followers }) => ({
    classOf: values.map((value) => classes.findIndex((candidate) => contains(candidate.values, value))),
    limits: lanes.map(({ limits }) => limits),
    followers,
  }));
  const step = ([, last, ...spans]: State, value: number): State | undefined => {
    const next = rules.map(({ classOf, limits, followers }, index) => {
      if (classOf[value] < 0 || classOf[last] < 0) return 0;
      const { minimum, maximum } = limits[classOf[last]];
      const span = spans[index];
      if (classOf[value] !== classOf[last])
        return span >= minimum && followers[classOf[last]].includes(classOf[value]) ? 1 : 0;
      if (maximum >= length) return Math.min(span + 1, minimum);
      return span < maximum ? span + 1 : 0;
    });
    return next.includes(0) ? undefined : [last, value, ...next];
  };

  const states: State[] = [];
  const numbers = new Map<string, number>();
  const numberOf = (state: State | undefined): number => {
    if (!state) return NO_STATE;
    if (!numbers.has(state.join())) numbers.set(state.join(), states.push(state) - 1);
    return numbers.get(state.join()) ?? NO_STATE;
  };
  // A state that no cycle passes through does no harm, so any seeds will do that lead into the real ones.
  values.forEach((_, value) => numberOf([value, value, ...rules.map(() => 1)]));
  const transitions: number[] = [];
  for (const state of states) {
    if (states.length > mostStates) return undefined;
    values.forEach((_, value) => transitions.push(numberOf(step(state, value))));
  }
  return {
    stateCount: states.length,
    valueCount: values.length,
    transitions: new Int32Array(transitions),
    histories: Int32Array.from(states, ([older, newer]) => older * values.length + newer),
    memory: Math.max(2, ...states.flatMap((state) => state.slice(2))) + 1,
  };
}
