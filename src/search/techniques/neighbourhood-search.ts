import { IntegerList } from "../../support/arrays.js";
import type { Plan } from "../annotations/read.js";
import { type Brancher, ChainedBrancher } from "../branching/brancher.js";
import { CostBrancher } from "../branching/cost-brancher.js";
import { Gallop } from "../branching/gallop.js";
import { type Reporting, Result, type Scope } from "../clause-learning.js";
import type { Place } from "../decisions.js";
import type { Incumbent } from "../incumbent.js";
import type { Problem } from "../problem.js";
import type { Technique } from "../scheduler.js";
import { adaptiveKinds, NeighbourhoodKind, pickKind } from "./neighbourhood-kinds.js";

/** The row of a decision that is never pinned. */
const NO_ROW = -1;

/** Which neighbourhoods to search, and how. */
interface Recipe {
  readonly name: string;
  /** The decisions that may be pinned. */
  readonly places: readonly Place[];
  readonly kinds: readonly NeighbourhoodKind[];
  /** Called before each solution is sought. */
  brancher(): Brancher | undefined;
  /** Called once for each neighbourhood. */
  conflicts(): number;
}

/** Frees windows of some rows, and decides the terms of the cost first. */
export function adaptiveNeighbourhoods(
  problem: Problem,
  incumbent: Incumbent,
  name: string,
  places: readonly Place[],
): NeighbourhoodSearch {
  const { tuning } = problem;
  const costs = new CostBrancher(problem, incumbent);
  const brancher = (): Brancher => {
    costs.begin();
    return costs;
  };
  const kinds = adaptiveKinds(tuning, extent(places, "row"), extent(places, "position"));
  const conflicts = (): number => tuning.neighbourhoodConflicts;
  return new NeighbourhoodSearch(problem, incumbent, { name, places, kinds, brancher, conflicts });
}

/** `relax_and_reconstruct`, with the model's own search and restart limits. Each place is a row of its own. */
export function annotatedNeighbourhoods(
  problem: Problem,
  incumbent: Incumbent,
  { relaxation, brancher, restarts }: Plan,
  places: readonly Place[],
): NeighbourhoodSearch {
  const size = Math.max(1, (1 - (relaxation?.kept ?? 0)) * places.length);
  let runs = 0;
  return new NeighbourhoodSearch(problem, incumbent, {
    name: "relax_and_reconstruct",
    places,
    kinds: [new NeighbourhoodKind(problem.tuning, 1, size, size, size)],
    brancher: () => brancher,
    conflicts: () => restarts?.(runs++) ?? problem.tuning.neighbourhoodConflicts,
  });
}

/**
 * Large neighbourhood search (Shaw, CP 1998). Pinning the whole model costs far more than searching a neighbourhood,
 * so a slice frees a larger region first, and searches many neighbourhoods inside it.
 */
export class NeighbourhoodSearch implements Technique {
  readonly name: string;
  private readonly gallop: Gallop;
  private readonly rowOf: Int32Array;
  private readonly positionOf: Int32Array;
  private readonly positionCount: number;
  private readonly rowOrder: Int32Array;
  private readonly isFreeRow: Uint8Array;
  /** The decisions that are free at the root, in the region and in the neighbourhood. */
  private readonly all = new IntegerList();
  private readonly region = new IntegerList();
  private readonly neighbourhood = new IntegerList();

  constructor(
    private readonly problem: Problem,
    private readonly incumbent: Incumbent,
    private readonly recipe: Recipe,
  ) {
    const { subjects } = incumbent.decisions;
    this.name = recipe.name;
    this.gallop = new Gallop(problem, incumbent);
    this.rowOf = new Int32Array(subjects.length).fill(NO_ROW);
    this.positionOf = new Int32Array(subjects.length);
    for (const { decision, row, position } of recipe.places) {
      this.rowOf[decision] = row;
      this.positionOf[decision] = position;
    }
    this.positionCount = extent(recipe.places, "position");
    this.rowOrder = Int32Array.from({ length: extent(recipe.places, "row") }, (_, row) => row);
    this.isFreeRow = new Uint8Array(this.rowOrder.length);
    subjects.forEach((_, decision) => this.all.push(decision));
  }

  share(): number {
    return this.incumbent.working.cost < Infinity ? 1 : 0;
  }

  *work(): Reporting<number> {
    const { working } = this.incumbent;
    const { engine, learning, random, tuning } = this.problem;
    const kind = pickKind(this.recipe.kinds, random, tuning.kindExploration);
    const [effortBefore, costBefore] = [engine.effort, working.cost];
    const rows = kind.pickRows(this.rowOrder, Math.ceil(tuning.regionRows * kind.rows + 2), random);
    const span = Math.min(this.positionCount, 2 * kind.window);
    const first = this.placeWindow(this.positionCount, span);
    this.isFreeRow.fill(0);
    for (const row of rows) this.isFreeRow[row] = 1;

    const region = learning.openScope();
    if (this.pin(this.all, this.region, first, span) && (yield* learning.propagate())) {
      const pinningEffort = engine.trail.length - engine.levelStart(region.level);
      do {
        const count = Math.floor(kind.rows + random.fraction());
        for (const row of rows) this.isFreeRow[row] = 0;
        for (const row of kind.pickRows(rows, count, random)) this.isFreeRow[row] = 1;
        const scope = learning.openScope("local");
        const pinned = this.pin(
          this.region,
          this.neighbourhood,
          first + this.placeWindow(span, kind.window),
          kind.window,
        );
        kind.resize(!(pinned && (yield* learning.propagate())) || (yield* this.descend(scope)));
        scope.close();
        engine.effort += tuning.sliceOverhead;
        if (learning.isLate()) yield "paused";
      } while (engine.effort < effortBefore + tuning.regionEffort * pinningEffort && !this.incumbent.isProven);
    }
    region.close();
    const gain = Math.max(0, costBefore - working.cost) / (this.incumbent.unit || 1);
    kind.reward(gain, tuning.sliceOverhead + engine.effort - effortBefore);
    return 0;
  }

  /** Where a window starts in a span. The ends are favoured, or their positions would seldom be free. */
  private placeWindow(span: number, window: number): number {
    const overhang = window >> 2;
    const first = this.problem.random.below(span - window + 1 + 2 * overhang) - overhang;
    return Math.max(0, Math.min(span - window, first));
  }

  /** Gives the `candidates` their working values, but for a window of the free rows, which it lists in `free`. */
  private pin(candidates: IntegerList, free: IntegerList, first: number, window: number): boolean {
    const { decisions, working } = this.incumbent;
    free.length = 0;
    for (let index = 0; index < candidates.length; index++) {
      const decision = candidates.items[index];
      const row = this.rowOf[decision];
      const offset = this.positionOf[decision] - first;
      if (row === NO_ROW || (this.isFreeRow[row] === 1 && offset >= 0 && offset < window)) free.push(decision);
      else if (!decisions.subjects[decision].assume(working.values[decision])) return false;
    }
    return true;
  }

  /** Improves on the working solution while the conflicts last; true if the neighbourhood has nothing better left. */
  private *descend(scope: Scope): Reporting<boolean> {
    const { incumbent, recipe, gallop } = this;
    const { builder, engine, learning, random, tuning } = this.problem;
    const changes = { trailPosition: engine.levelStart(scope.level), decisions: this.neighbourhood };
    const limit = learning.failures + recipe.conflicts();
    builder.count("neighbourhoods");
    let result = Result.Solution;
    for (let solutions = 0; result === Result.Solution && learning.failures + solutions < limit; solutions++) {
      // The first solution may be a little worse, or search would stay on the first plateau that it reaches.
      const loss =
        solutions === 0 ? Math.floor(-tuning.temperature * Math.log(1 - random.fraction())) * incumbent.unit : -1;
      if (!incumbent.assumeAtMost(incumbent.working.cost + loss) || !(yield* learning.propagate())) return true;
      result = yield* learning.search(new ChainedBrancher([recipe.brancher(), gallop]), limit - learning.failures);
      if (result === Result.Solution) {
        if (engine.bounds.lower(incumbent.view) < incumbent.cost) gallop.onImprovement();
        yield* incumbent.accept(changes);
      }
      scope.reset();
    }
    if (result === Result.OutOfConflicts) gallop.onFailure();
    return result === Result.Exhausted;
  }
}

function extent(places: readonly Place[], axis: "row" | "position"): number {
  return places.reduce((count, place) => Math.max(count, place[axis] + 1), 0);
}
