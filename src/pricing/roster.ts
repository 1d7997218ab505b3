import type { RosterProblem } from "./roster-problem.js";
import { addLoads, lettersOfPath, type Path, pathOfLetters } from "./row/graph.js";
import type { Pricer, Task } from "./row/pricer.js";
import { costAt } from "./tariffs.js";

/** A path for each row. It may break hard links, and then pays steeply for that. */
export class Roster {
  readonly cost: number;
  readonly isAllowed: boolean;

  private constructor(
    private readonly problem: RosterProblem,
    readonly paths: readonly Path[],
    readonly loads: Float64Array,
  ) {
    let cost = paths.reduce((total, path) => total + path.cost, problem.constant);
    let isAllowed = true;
    for (let link = 0; link < loads.length; link++) {
      const own = costAt(problem.links[link].tariff, loads[link]);
      cost += own < Infinity ? own : problem.softCost(link, loads[link]);
      isAllowed &&= own < Infinity;
    }
    this.cost = cost;
    this.isAllowed = isAllowed;
  }

  static of(problem: RosterProblem, paths: readonly Path[]): Roster {
    const loads = new Float64Array(problem.links.length);
    paths.forEach(({ moves }, row) => addLoads(problem.graphs[row], moves, 1, loads));
    return new Roster(problem, paths, loads);
  }

  /** Undefined if a row's rules forbid its letters. */
  static ofLetters(problem: RosterProblem, letters: readonly ArrayLike<number>[]): Roster | undefined {
    const paths = problem.graphs.flatMap((graph, row) => pathOfLetters(graph, letters[row]) ?? []);
    return paths.length === letters.length ? Roster.of(problem, paths) : undefined;
  }

  letters(): Int32Array[] {
    return this.paths.map((path, row) => lettersOfPath(this.problem.graphs[row], path));
  }

  /** A copy with other paths in some rows. */
  with(changes: Iterable<readonly [row: number, path: Path]>): Roster {
    const [paths, loads] = [this.paths.slice(), this.loads.slice()];
    for (const [row, path] of changes) {
      addLoads(this.problem.graphs[row], paths[row].moves, -1, loads);
      addLoads(this.problem.graphs[row], path.moves, 1, loads);
      paths[row] = path;
    }
    return new Roster(this.problem, paths, loads);
  }

  differsFrom(other: Roster): boolean {
    return this.paths.some(({ moves }, row) =>
      moves.some((move, position) => move !== other.paths[row].moves[position]),
    );
  }

  /** An allowed roster is better than any other. */
  isAsGoodAs(other: Roster): boolean {
    return this.isAllowed === other.isAllowed ? this.cost <= other.cost : this.isAllowed;
  }
}

/**
 * Gives each row in turn its best answer to the rows before it, or to all others of an existing roster. Undefined if
 * some row finds no path; its pricer's `bound` then tells whether there is none.
 */
export function* answerInTurn(
  problem: RosterProblem,
  pricers: readonly Pricer[],
  roster?: Roster,
): Task<Roster | undefined> {
  const loads = roster?.loads.slice() ?? new Float64Array(problem.links.length);
  const prices = new Float64Array(loads.length);
  const paths: Path[] = [];
  for (const [row, pricer] of pricers.entries()) {
    const { graph } = pricer;
    if (roster) addLoads(graph, roster.paths[row].moves, -1, loads);
    for (let entry = 0; entry < graph.entries.length; entry += 2) {
      const [link, amount] = [graph.entries[entry], graph.entries[entry + 1]];
      prices[link] = (problem.softCost(link, loads[link] + amount) - problem.softCost(link, loads[link])) / amount;
    }
    const path = (yield* pricer.anyPath(prices)) ?? roster?.paths[row];
    if (!path) return undefined;
    paths.push(path);
    if (roster) {
      const changed = roster.with([[row, path]]);
      if (changed.cost <= roster.cost) roster = changed;
    }
    addLoads(graph, (roster?.paths ?? paths)[row].moves, 1, loads);
  }
  return roster ?? Roster.of(problem, paths);
}
