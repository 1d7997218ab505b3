import { negated } from "../../engine/bound-literals.js";
import { IntegerList } from "../../support/integer-list.js";
import type { Brancher } from "../branching/brancher.js";
import { IntegerSubject } from "../branching/subject.js";
import { type Explorer, type Reporting, Result, type Task } from "../explorer.js";
import type { Cell } from "../grid.js";
import type { Problem } from "../problem.js";
import type { Incumbent } from "./incumbent.js";
import { pickShape, type Shape } from "./shapes.js";

/** The level that pins all but a region, and the one that pins all but a neighbourhood within it. */
const enum Level {
  Region = 1,
  Neighbourhood = 2,
}

/** A region has this many times the rows of its neighbourhoods, and serves until they have cost this much more. */
const REGION_ROWS = 3;
const REGION_EFFORT = 4;
/** The effort that a neighbourhood is charged whatever it assigns. */
const OVERHEAD = 50;
/** The mean loss, in units of the cost, that a neighbourhood may accept. */
const TEMPERATURE = 2;

/** How to search one neighbourhood. */
export interface Descent {
  /** Called before each solution is sought. */
  begin(): Brancher;
  /** Takes the solution that the engine holds, which is new from the trail's `position` on. */
  accept(position: number): Reporting;
  conflicts(): number;
}

/**
 * Large neighbourhood search (Shaw, CP 1998). Pinning the whole model costs far more than searching a neighbourhood,
 * so a region is freed first, and many neighbourhoods are searched inside it.
 */
export class Improver {
  neighbourhoods = 0;
  private descending = false;
  /** The value of each cell in the working solution. */
  readonly values: Float64Array;
  private readonly subjects: readonly IntegerSubject[];
  private readonly rowOf: Int32Array;
  private readonly positionOf: Int32Array;
  private readonly width: number;
  private readonly rowOrder: Int32Array;
  private readonly isFreeRow: Uint8Array;
  /** The cells that are free on the root and on each of the two levels. */
  private readonly freeCells = [new IntegerList(), new IntegerList(), new IntegerList()];

  constructor(
    private readonly problem: Problem,
    private readonly explorer: Explorer,
    private readonly incumbent: Incumbent,
    rows: readonly (readonly Cell[])[],
    private readonly shapes: readonly Shape[],
    private readonly descent: Descent,
  ) {
    const cells = rows.flat();
    this.subjects = cells.map(({ variable }) => new IntegerSubject(problem.engine, variable, "bounds"));
    this.rowOf = new Int32Array(rows.flatMap((row, index) => row.map(() => index)));
    this.positionOf = Int32Array.from(cells, ({ position }) => position);
    this.width = shapes[0].window;
    this.values = new Float64Array(cells.length);
    this.rowOrder = Int32Array.from(rows, (_, index) => index);
    this.isFreeRow = new Uint8Array(rows.length);
    cells.forEach((_, cell) => this.freeCells[0].push(cell));
  }

  /** Takes the values of the solution that the engine holds. */
  capture(): void {
    const { items, length } = this.freeCells[this.descending ? Level.Neighbourhood : 0];
    for (let index = 0; index < length; index++) this.values[items[index]] = this.subjects[items[index]].lower();
  }

  /** Gives every cell a value on one new level; false if they do not fit together. */
  *pinAll(values: Float64Array): Task<boolean> {
    this.problem.engine.pushLevel();
    return this.subjects.every((subject, cell) => subject.assume(values[cell])) && (yield* this.explorer.propagate());
  }

  /** Searches one region. Starts at the root's fixpoint, and ends on the root. */
  *round(): Reporting {
    const { engine, random } = this.problem;
    const shape = pickShape(this.shapes, random);
    const [effortBefore, costBefore] = [engine.effort, this.incumbent.cost];
    const rows = random.shuffle(this.rowOrder).slice(0, Math.ceil(REGION_ROWS * shape.rows + 2));
    const span = Math.min(this.width, 2 * shape.window);
    const first = this.place(this.width, span);
    this.isFreeRow.fill(0);
    for (const row of rows) this.isFreeRow[row] = 1;

    if (yield* this.pin(Level.Region, first, span)) {
      const effortLimit = effortBefore + REGION_EFFORT * (engine.trail.length - engine.levelStart(Level.Region));
      do {
        const count = Math.floor(shape.rows + random.fraction());
        random.shuffle(rows).forEach((row, rank) => (this.isFreeRow[row] = rank < count ? 1 : 0));
        const pinned = yield* this.pin(Level.Neighbourhood, first + this.place(span, shape.window), shape.window);
        shape.resize(!pinned || (yield* this.descend()));
        engine.backtrack(Level.Region);
        if (this.explorer.isLate()) yield "paused";
      } while (engine.effort < effortLimit);
    }
    this.explorer.returnTo(0);
    engine.effort += OVERHEAD;
    shape.reward(Math.max(0, costBefore - this.incumbent.cost), engine.effort - effortBefore);
  }

  /** Where a window starts in a span. The ends are favoured, or their positions would seldom be free. */
  private place(span: number, window: number): number {
    const overhang = window >> 2;
    const first = this.problem.random.below(span - window + 1 + 2 * overhang) - overhang;
    return Math.max(0, Math.min(span - window, first));
  }

  /** Opens a level that leaves only a window of the free rows free. */
  private *pin(level: Level, first: number, window: number): Task<boolean> {
    const { items, length } = this.freeCells[level - 1];
    const free = this.freeCells[level];
    free.length = 0;
    this.problem.engine.pushLevel();
    for (let index = 0; index < length; index++) {
      const cell = items[index];
      const offset = this.positionOf[cell] - first;
      if (this.isFreeRow[this.rowOf[cell]] === 1 && offset >= 0 && offset < window) free.push(cell);
      else if (!this.subjects[cell].assume(this.values[cell])) return false;
    }
    return yield* this.explorer.propagate();
  }

  /** Improves on the working solution while the conflicts last; true if the neighbourhood has nothing better left. */
  private *descend(): Reporting<boolean> {
    const { explorer, incumbent, descent } = this;
    const { engine, random } = this.problem;
    const limit = explorer.failures + descent.conflicts();
    this.neighbourhoods++;
    engine.effort += OVERHEAD;
    explorer.floor = Level.Neighbourhood;
    explorer.analysis.assumeCurrentLevels();
    this.descending = true;
    let result = Result.Solution;
    for (let solutions = 0; result === Result.Solution && explorer.failures + solutions < limit; solutions++) {
      // The first solution may be a little worse, or search would stay on the first plateau that it reaches.
      const allowance = solutions === 0 ? Math.floor(-TEMPERATURE * Math.log(1 - random.fraction())) : -1;
      const possible =
        engine.assumeBound(negated(incumbent.view), 0 - (incumbent.cost + allowance)) && (yield* explorer.propagate());
      result = possible ? yield* explorer.explore(descent.begin(), limit - explorer.failures) : Result.Exhausted;
      if (result === Result.Solution) yield* descent.accept(engine.levelStart(Level.Neighbourhood));
      engine.backtrack(Level.Neighbourhood);
    }
    this.descending = false;
    explorer.analysis.forget(Level.Region);
    return result === Result.Exhausted;
  }
}
