// Solving under assumptions: one engine answers many trials, and keeps what it learns.
import { Compiler } from "../compile/compiler.js";
import { Engine } from "../engine/engine.js";
import { type Literal, not } from "../engine/literal.js";
import type { Model } from "../model/model.js";
import { ClauseLearning, luby, Result } from "../search/clause-learning.js";
import { Builder } from "../variables/builder.js";
import type { Judge, Verdict } from "./minimise.js";
import { paced, SLICE, type Task } from "./pace.js";

/** What one unit of patience allows. */
const CONFLICTS = 1000;
const SLICES = 100;

const CONFLICTS_PER_RESTART = 100;
const NO_GROUP = -1;

export class Assumptions {
  private readonly engine = new Engine();
  private readonly learning = new ClauseLearning(this.engine);
  readonly compiler: Compiler;

  constructor(model: Model) {
    this.compiler = new Compiler(model, new Builder(this.engine));
  }

  /** Posts the model. More may be posted through the compiler until the first trial. */
  *post(): Task {
    for (const steps of [this.compiler.postEarly(), this.compiler.postLate()]) {
      yield* paced(steps);
      yield* this.sliced(this.learning.propagate(), Infinity);
    }
  }

  /** A trial makes the literals of some groups true, and the others false. A false one must restrict nothing. */
  judge(groups: ReadonlyMap<number, readonly Literal[]>): Judge {
    return (chosen, patience) => this.trial(groups, chosen, patience);
  }

  private *trial(
    groups: ReadonlyMap<number, readonly Literal[]>,
    chosen: readonly number[],
    patience: number,
  ): Task<Verdict> {
    const verdict = yield* this.sliced(
      this.search(groups, chosen, patience * CONFLICTS),
      Math.max(1, patience) * SLICES,
    );
    this.learning.returnToRoot();
    return verdict ?? "undecided";
  }

  /** The chosen groups are assumed in order, so a conflict among the first is found before any other. */
  private *search(
    groups: ReadonlyMap<number, readonly Literal[]>,
    chosen: readonly number[],
    conflicts: number,
  ): Task<Verdict> {
    const { engine, learning } = this;
    if (!(yield* learning.propagate())) return [];
    learning.openScope();
    const owners = new Map<Literal, number>();
    const coreOf = (literals: Iterable<Literal>, ...more: number[]): number[] => {
      const core = new Set([
        ...learning.assumptionsBehind(literals).map((each) => owners.get(each) ?? NO_GROUP),
        ...more,
      ]);
      return chosen.filter((group) => core.has(group));
    };
    const conflict = (): number[] =>
      coreOf(engine.refuted ? [] : engine.conflict.items.slice(0, engine.conflict.length));

    for (const group of chosen) {
      for (const literal of groups.get(group)!) {
        if (engine.isFalse(literal)) return coreOf([not(literal)], group);
        if (engine.isTrue(literal)) continue;
        owners.set(literal, group);
        engine.assume(literal);
        if (!(yield* learning.propagate())) return conflict();
      }
    }
    for (const literals of groups.values()) {
      for (const literal of literals) if (engine.isUnassigned(literal)) engine.assume(not(literal));
    }
    const limit = learning.failures + conflicts;
    for (let run = 0; learning.failures < limit; run++) {
      const result = yield* learning.search(undefined, CONFLICTS_PER_RESTART * luby(run));
      if (result === Result.Solution) return "satisfiable";
      if (result === Result.Exhausted) return conflict();
      learning.restart();
    }
    return "undecided";
  }

  /** Gives nothing if the task outlasts so many time slices. */
  private *sliced<Value>(task: Task<Value>, slices: number): Task<Value | undefined> {
    for (let slice = 0; slice < slices; slice++) {
      this.learning.deadline = performance.now() + SLICE;
      const step = task.next();
      yield "paused";
      if (step.done) return step.value;
    }
    return undefined;
  }
}
