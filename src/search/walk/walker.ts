import { PostedSums } from "../../constraints/linear/post.js";
import type { Engine } from "../../engine/engine.js";
import { type Literal, NO_LITERAL } from "../../engine/literal.js";
import { type PostedStretch, PostedStretches } from "../../stretch/native/post.js";
import { membersOf, setOfRanges, sizeOf } from "../../support/integer-set.js";
import type { Brancher } from "../branching/brancher.js";
import { type ClauseLearning, luby, type Reporting, Result, type Task } from "../clause-learning.js";
import type { Incumbent } from "../incumbent.js";
import type { Technique } from "../scheduler.js";
import type { Problem } from "../problem.js";
import { cycleAutomaton } from "./cycle-automaton.js";
import { CycleWalk } from "./cycle-walk.js";
import { Quotas } from "./quotas.js";

/** Beyond these the walk would cost more to set up than it is likely to save. */
const MOST_VALUES = 12;
const MOST_STATES = 2000;
const MOST_PROBES = 100_000;
const MOST_NODES = 4_000_000;

/**
 * Local search for a model's one cyclic sequence under quotas. The walk sees only part of the model, so what it finds
 * is no solution yet: as a brancher, this steers complete search to it.
 */
export class Walker implements Brancher {
  private readonly cursor: number;

  private constructor(
    private readonly engine: Engine,
    private readonly walk: CycleWalk,
    /** For each position, the literal of each value. */
    private readonly cells: readonly (readonly Literal[])[],
  ) {
    this.cursor = engine.words.allocate(1);
  }

  /** At the root's fixpoint. Undefined if the model is not of that kind. */
  static create({ builder, engine, random }: Problem): Walker | undefined {
    const stretches = builder.shared(PostedStretches).all;
    if (stretches.length === 0 || !stretches.every((stretch) => isCircuitOn(stretch, stretches[0]))) return undefined;
    const { variables } = stretches[0];
    const universe = setOfRanges(variables.flatMap(({ domain }) => domain));
    if (sizeOf(universe) > MOST_VALUES || variables.length * sizeOf(universe) ** 2 > MOST_PROBES) return undefined;
    const values = membersOf(universe);
    const cells = variables.map((variable) => values.map((value) => variable.equals(value)));
    const quotas = new Quotas(new Int32Array(cells.flat()), builder.shared(PostedSums).inequalities);
    const automaton = cycleAutomaton(stretches, values, Math.min(MOST_STATES, MOST_NODES / variables.length));
    if (!automaton || quotas.count === 0 || !engine.isAtFixpoint()) return undefined;
    return new Walker(engine, new CycleWalk(automaton, probeTriples(engine, cells), quotas, random), cells);
  }

  /** Walks from a fresh start; true if it met every quota. */
  *search(learning: ClauseLearning, moves: number): Task<boolean> {
    const { walk } = this;
    this.engine.words.set(this.cursor, 0);
    walk.restart();
    const limit = walk.effort + moves;
    while (walk.effort < limit) {
      if (walk.step()) return true;
      if (learning.isLate()) yield "paused";
    }
    return false;
  }

  next(): Literal {
    const { engine, cells, walk } = this;
    let position = engine.words.values[this.cursor];
    while (position < cells.length && !engine.isOpen(cells[position][walk.values[position]])) position++;
    engine.words.set(this.cursor, position);
    return position < cells.length ? cells[position][walk.values[position]] : NO_LITERAL;
  }
}

export class Walk implements Technique {
  readonly name = "walk";
  private runs = 0;

  constructor(
    private readonly problem: Problem,
    private readonly incumbent: Incumbent,
    private readonly walker: Walker,
  ) {}

  share(): number {
    return this.incumbent.exists ? 0 : this.problem.tuning.walkShare;
  }

  *work(): Reporting<number> {
    const { learning, tuning } = this.problem;
    const moves = tuning.walkUnit * luby(this.runs++);
    if (yield* this.walker.search(learning, moves)) {
      if ((yield* learning.search(this.walker, tuning.restartUnit)) === Result.Solution) yield* this.incumbent.accept();
    }
    return moves * tuning.moveEffort;
  }
}

function isCircuitOn({ variables, lanes }: PostedStretch, other: PostedStretch): boolean {
  const sameSequence =
    variables.length === other.variables.length &&
    variables.every((variable, index) => variable === other.variables[index]);
  return sameSequence && lanes[0].boundaries.cyclic;
}

/** Which values may follow which two, position by position, as far as the clauses alone can tell. */
function probeTriples(engine: Engine, cells: readonly (readonly Literal[])[]): Int32Array {
  const { length } = cells;
  const valueCount = cells[0].length;
  const allowed = new Int32Array(length * valueCount * valueCount);
  const forEachValue = (position: number, visit: (value: number) => void): void =>
    cells[(position + 2 * length) % length].forEach((literal, value) => {
      if (engine.isFalse(literal)) return;
      engine.pushLevel();
      if (engine.isOpen(literal)) engine.assume(literal);
      if (engine.clauses.propagate()) visit(value);
      engine.backtrack(engine.trail.level - 1);
    });
  cells.forEach((literals, position) => {
    const possible = (): number =>
      literals.reduce((bits, literal, value) => bits | (engine.isFalse(literal) ? 0 : 1 << value), 0);
    forEachValue(position - 2, (older) =>
      forEachValue(
        position - 1,
        (newer) => (allowed[(position * valueCount + older) * valueCount + newer] = possible()),
      ),
    );
  });
  return allowed;
}
