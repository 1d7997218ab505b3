import { expect } from "vitest";
import { Compiler } from "../../src/compile/compiler.js";
import { Engine, Outcome } from "../../src/engine/engine.js";
import { type Literal, not, positive } from "../../src/engine/literal.js";
import { Reason } from "../../src/engine/propagator.js";
import { ENGINE_TUNING } from "../../src/engine/tuning.js";
import { parseFlatZinc } from "../../src/flatzinc/index.js";
import type { Assignment, Model } from "../../src/model/model.js";
import { TermType } from "../../src/model/term-store.js";
import { IntegerList } from "../../src/support/arrays.js";
import { contains, membersOf } from "../../src/support/integer-set.js";
import { Builder, type BuildOptions } from "../../src/variables/builder.js";
import type { IntegerVariable } from "../../src/variables/integer-variable.js";
import { bruteForce, project, variablesOf } from "./brute-force.js";
import { Dice } from "./dice.js";
import { inContext } from "./search.js";
import { Witnesses } from "./witnesses.js";

/**
 * What holds at every fixpoint:
 * - `domain`: each value left is part of a solution among the values left;
 * - `bounds`: each bound is part of a solution within the bounds (claim it only on domains without gaps);
 * - `checking`: no more than that a full assignment is a solution.
 */
export type Consistency = "domain" | "bounds" | "checking";

export interface HarnessOptions {
  readonly seed: number;
  readonly consistency: Consistency;
  /** How many times to prune or backtrack. */
  readonly steps?: number;
  readonly stretch?: BuildOptions["stretch"];
}

/** An integer, a Boolean, or whether a set has one member: something to prune. */
interface Dimension {
  readonly name: string;
  readonly variable: IntegerVariable;
  readonly valueIn: (solution: Assignment) => number;
  /** Absent where only the bounds are pruned. */
  readonly literals?: readonly Literal[];
}

/**
 * The one test of every propagator. It takes a FlatZinc model small enough to enumerate, mostly of one constraint,
 * and holds the solver against the truth functions of src/verify:
 * - plain backtracking over the propagators finds exactly the solutions;
 * - under random pruning and backtracking, every fixpoint has the claimed consistency;
 * - every explanation and every conflict is true at its place on the trail, and sufficient in every solution.
 */
export function checkPropagation(flatZinc: string, options: HarnessOptions) {
  inContext(`with seed ${options.seed}, in\n${flatZinc}`, () => new Trial(parseFlatZinc(flatZinc), options).run());
}

class Trial {
  private readonly dice: Dice;
  private readonly engine = new Engine({ ...ENGINE_TUNING, unwatchedRises: 0, creepingRises: 2, mergedRises: 1 });
  private readonly compiler: Compiler;
  private readonly solutions: Assignment[];
  private readonly witnesses = new Witnesses(this.engine);
  private readonly dimensions: Dimension[];

  constructor(
    private readonly model: Model,
    private readonly options: HarnessOptions,
  ) {
    this.dice = new Dice(options.seed);
    this.solutions = bruteForce(model);
    this.compiler = new Compiler(model, new Builder(this.engine, { stretch: options.stretch ?? "native" }));
    this.encodeSomeEarly();
    Array.from(this.compiler.postEarly());
    this.propagate();
    Array.from(this.compiler.postLate());
    this.dimensions = this.engine.refuted ? [] : variablesOf(model).flatMap((term) => this.dimensionsOf(term));
  }

  run() {
    const found = new Set<string>();
    if (this.propagate()) this.enumerate(found);
    const expected = this.solutions.map((solution) => project(this.model, variablesOf(this.model), solution));
    expect([...found].sort(), "the solutions").toEqual(expected.sort());
    if (!this.engine.refuted) this.wander();
  }

  /** Stands in for earlier constraints, whose use of a variable decides how it is encoded. */
  private encodeSomeEarly() {
    for (const term of variablesOf(this.model)) {
      if (this.model.terms.type(term) !== TermType.Integer || !this.dice.chance(0.3)) continue;
      const variable = this.compiler.bindings.integer(term);
      if (this.dice.chance(0.6)) variable.view();
      else variable.equals(variable.maximum);
    }
  }

  private dimensionsOf(term: number): Dimension[] {
    const { bindings, builder } = this.compiler;
    const name = this.model.terms.name(term)!;
    if (this.model.terms.type(term) === TermType.Set) {
      const { members, literals } = bindings.set(term);
      return members.map((member, index) => ({
        name: `${member} in ${name}`,
        variable: builder.indicator(literals[index]),
        valueIn: (solution) => Number(contains(solution.set(term), member)),
        literals: [literals[index]],
      }));
    }
    const variable = bindings.integer(term);
    const { consistency } = this.options;
    const byValue = consistency === "domain" || (consistency === "checking" && this.dice.chance(0.5));
    const literals = byValue ? membersOf(variable.domain).map((value) => variable.equals(value)) : undefined;
    if (!byValue) variable.view();
    return [{ name, variable, valueIn: (solution) => solution.integer(term), literals }];
  }

  private propagate() {
    for (;;) {
      const outcome = this.engine.propagate();
      if (outcome !== Outcome.Interrupted) return outcome === Outcome.Fixpoint;
    }
  }

  /** Splits until the whole engine is fixed, helper variables included, and records each such state. */
  private enumerate(found: Set<string>) {
    const { engine } = this;
    const literal = this.openLiterals().at(0);
    const view = this.openViews().at(0);
    if (literal === undefined && view === undefined) {
      found.add(project(this.model, variablesOf(this.model), this.compiler.bindings.assignment));
      return this.witnesses.record();
    }
    const { level } = engine.trail;
    for (const side of [0, 1]) {
      if (literal !== undefined) engine.decide(literal ^ side);
      else this.split(view!, side, engine.bounds.lower(view!) + 1);
      if (this.propagate()) this.enumerate(found);
      engine.backtrack(level);
    }
  }

  /** Decides `view >= bound` on side 0, and the opposite on side 1. */
  private split(view: number, side: number, bound: number) {
    this.engine.pushLevel();
    this.engine.bounds.setLower(view ^ side, side === 0 ? bound : 1 - bound, Reason.None, 0);
  }

  private openLiterals() {
    const { engine } = this;
    const literals: Literal[] = [];
    for (let variable = 0; variable < engine.variableCount; variable++) {
      const literal = positive(variable);
      if (engine.isUnassigned(literal) && !engine.bounds.literals.isBound(literal)) literals.push(literal);
    }
    return literals;
  }

  private openViews() {
    const { bounds } = this.engine;
    return Array.from({ length: bounds.viewCount / 2 }, (_, index) => 2 * index).filter(
      (view) => !bounds.isFixed(view),
    );
  }

  private wander() {
    const { engine, dice } = this;
    // Consistency is claimed of the model's variables, so not below a decision on a helper.
    let firstHelperLevel = Infinity;
    let alive = true;
    for (let step = 0; step < (this.options.steps ?? 40); step++) {
      if (alive && engine.trail.level < firstHelperLevel) this.checkConsistency();
      const open = alive ? this.dimensions.filter(({ variable }) => variable.lower() < variable.upper()) : [];
      if (open.length === 0 || (engine.trail.level > 0 && dice.chance(0.15))) {
        if (engine.trail.level === 0) return;
        engine.backtrack(dice.between(0, engine.trail.level - 1));
        if (engine.trail.level < firstHelperLevel) firstHelperLevel = Infinity;
        alive = true;
        continue;
      }
      engine.pushLevel();
      const helpers = dice.chance(0.15) ? this.openLiterals() : [];
      if (helpers.length > 0) {
        engine.assume(dice.pick(helpers) ^ dice.between(0, 1));
        firstHelperLevel = Math.min(firstHelperLevel, engine.trail.level);
      }
      for (const dimension of dice.shuffled(open).slice(0, dice.pick([1, 1, 1, 2, 3]))) this.prune(dimension);
      alive = this.propagate();
      this.checkExplanations(alive);
    }
  }

  private prune({ variable, literals }: Dimension) {
    const { engine, dice } = this;
    if (literals) {
      const open = literals.filter((literal) => engine.isUnassigned(literal));
      if (open.length > 0) engine.assume(dice.chance(0.3) ? dice.pick(open) : not(dice.pick(open)));
      return;
    }
    const view = variable.view() ^ dice.between(0, 1);
    const bounds = membersOf(variable.domain)
      .map((value) => (view === variable.view() ? value : 0 - value))
      .filter((value) => value > engine.bounds.lower(view) && value <= engine.bounds.upper(view));
    const literal = bounds.length > 0 ? engine.bounds.literals.obtain(view, dice.pick(bounds)) : undefined;
    if (literal !== undefined && engine.isUnassigned(literal)) engine.assume(literal);
  }

  private checkConsistency() {
    const { consistency } = this.options;
    if (consistency === "checking") return;
    const remaining = this.dimensions.map(({ variable }) =>
      consistency === "domain" ? membersOf(variable.current()) : [variable.lower(), variable.upper()],
    );
    const supports = this.solutions.filter((solution) =>
      this.dimensions.every(({ valueIn }, index) => {
        const [value, values] = [valueIn(solution), remaining[index]];
        return consistency === "domain" ? values.includes(value) : values[0] <= value && value <= values[1];
      }),
    );
    this.dimensions.forEach(({ name, valueIn }, index) => {
      const unsupported = remaining[index].find((value) => !supports.some((solution) => valueIn(solution) === value));
      if (unsupported === undefined) return;
      const state = this.dimensions.map((dimension, other) => `${dimension.name}: ${remaining[other]}`).join("; ");
      expect.fail(`not ${consistency} consistent: ${name} keeps ${unsupported} in ${state}`);
    });
  }

  /** Those of earlier levels too, as analysis asks for them long after the state has moved on. */
  private checkExplanations(alive: boolean) {
    const { engine } = this;
    const { trail } = engine;
    for (let position = 0; position < trail.length; position++) {
      const literal = trail.literals[position];
      if (trail.levelOf(literal) === 0 || trail.reasonOf(literal) === Reason.None) continue;
      const antecedents = new IntegerList();
      engine.explain(literal, antecedents);
      this.checkNogood(antecedents.toArray(), position, [not(literal)]);
    }
    if (!alive) this.checkNogood(engine.conflict.toArray(), trail.length, []);
  }

  private checkNogood(antecedents: Literal[], position: number, denial: Literal[]) {
    const { engine, witnesses } = this;
    const describe = () => [...antecedents, ...denial].map((literal) => witnesses.describe(literal)).join(", ");
    if (!antecedents.every((literal) => engine.trail.wasTrue(literal, position))) {
      expect.fail(`an explanation was not true at position ${position}: ${describe()}`);
    }
    if (witnesses.satisfy([...antecedents, ...denial])) expect.fail(`a solution breaks the nogood ${describe()}`);
  }
}
