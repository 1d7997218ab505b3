import { negated, type View } from "../../engine/literal.js";
import { type Judge, Planner } from "../../pricing/planner.js";
import { type Cell, ComplicatingVariables, readOrRefute, type Structure } from "../../structure/index.js";
import type { Range } from "../../support/integer-set.js";
import type { Reporting, Task } from "../clause-learning.js";
import type { Letters } from "../decisions.js";
import type { Incumbent } from "../incumbent.js";
import type { Problem } from "../problem.js";
import type { Proposals } from "../proposals.js";

type Signal = "paused" | "solution";

/** The solutions in which each complicating variable lies in a range. */
interface Case {
  ranges: readonly Range[];
  /** A relaxation of those solutions. It is the parent's until the case has been read. */
  structure: Structure;
  isRead: boolean;
  /** Whether it is planned to the end, and not split. */
  isFinal: boolean;
  /** None of them that is better than the best costs less. */
  bound: number;
  turns: number;
  planner?: Planner<Signal>;
}

/**
 * Branch and bound on the complicating variables, with a planner for each case. Without such variables there is one
 * case. Every solution that is better than the best lies in a case that is open or was given up.
 */
export class Cases {
  /** All the planners' work. */
  work = 0;
  /** Whether the first dives are still to be done. */
  isOpening = true;
  readonly variables: ComplicatingVariables;
  private readonly views: readonly View[];
  private open: Case[];
  private current: Case | undefined;
  private givenUpBound = Infinity;
  /** A turn lasts for a case's first dives, and at least for the work that the first case's took. */
  private turnWork = 0;
  private turnStart = 0;
  private proposalEffort = 0;

  /** At the root. Only a planner that `proves` branches on cells. */
  constructor(
    private readonly problem: Problem,
    private readonly structure: Structure,
    private readonly incumbent: Incumbent,
    private readonly proposals: Proposals,
    private readonly proves: boolean,
  ) {
    this.variables = new ComplicatingVariables(problem.model, structure);
    this.views = this.variables.terms.map((term) => problem.bindings.integer(term).view());
    const ranges = this.currentRanges();
    this.current = { ranges, structure, isRead: true, isFinal: isPoint(ranges), bound: -Infinity, turns: 0 };
    this.open = [this.current];
  }

  get bound(): number {
    return this.open.reduce((least, { bound }) => Math.min(least, bound), this.givenUpBound);
  }

  get activity(): string | undefined {
    return this.current?.planner?.activity;
  }

  /** Whether some case has yet to be split. */
  get isSplitting(): boolean {
    return this.open.some(({ isFinal }) => !isFinal);
  }

  /** False once no case is open, and while the planner waits for a solution to start from. */
  get hasWork(): boolean {
    return this.current !== undefined && (this.current.planner?.state !== "waiting" || this.incumbent.exists);
  }

  /** Works for one slice. Starts and ends at the root. */
  *advance(): Reporting {
    const { incumbent } = this;
    const current = this.current!;
    if (!current.isRead) yield* this.read(current);
    if (current.bound < incumbent.cost) {
      const planner = (current.planner ??= this.plannerOf(current));
      const workBefore = planner.workshop.work;
      yield* planner.work();
      this.work += planner.workshop.work - workBefore;
    }
    if (this.isTurnOver(current)) this.endTurn(current);
    incumbent.raiseBound(this.bound);
  }

  private isTurnOver({ bound, planner, isFinal }: Case): boolean {
    if (bound >= this.incumbent.cost || planner!.state === "retired") return true;
    if (planner!.state === "waiting") return this.incumbent.exists;
    return !planner!.isOpening && (!isFinal || this.work >= this.turnStart + this.turnWork);
  }

  private endTurn(ended: Case): void {
    const { incumbent } = this;
    const isStuck = ended.planner?.state !== "working";
    ended.turns++;
    if (isStuck) this.givenUpBound = Math.min(this.givenUpBound, ended.bound);
    if (isStuck || !ended.isFinal)
      this.open.splice(this.open.indexOf(ended), 1, ...(isStuck ? [] : this.partsOf(ended)));
    // A case that costs as much as the best can be forgotten, because `raiseBound` never passes that cost.
    this.open = this.open.filter(({ bound }) => bound < incumbent.cost).sort((left, right) => left.bound - right.bound);
    for (const spare of this.open.filter(({ planner }) => planner).slice(this.problem.tuning.keptPlanners))
      spare.planner = undefined;

    const promiseOf = ({ bound, turns }: Case): number => (incumbent.exists ? incumbent.cost - bound : 1) / (1 + turns);
    this.current = this.open.reduce((best, next) => (promiseOf(next) > promiseOf(best) ? next : best), this.open[0]);
    this.turnWork ||= this.work;
    this.turnStart = this.work;
    this.isOpening = false;
  }

  /** Splits the widest range round the value that it has in the working solution, or else in the middle. */
  private partsOf({ ranges, structure, bound }: Case): Case[] {
    const { working } = this.incumbent;
    const widths = ranges.map(([low, high]) => high - low);
    const widest = widths.indexOf(Math.max(...widths));
    const [low, high] = ranges[widest];
    const value = working.cost < Infinity ? working.valueOf(this.views[widest]) : NaN;
    const middle = Math.min(high - 1, Math.floor(low / 2 + high / 2));
    const ends = low <= value && value <= high ? [low - 1, value - 1, value, high] : [low - 1, middle, high];
    const parts = ends.slice(1).map((end, index): Range => [ends[index] + 1, end]);
    return parts
      .filter(([first, last]) => first <= last)
      .map((part) => ({
        ranges: ranges.with(widest, part),
        structure,
        isRead: false,
        isFinal: false,
        bound,
        turns: 0,
      }));
  }

  /** Narrows a case's ranges by propagation, and reads the model within them. */
  private *read(unread: Case): Task {
    const { incumbent, variables } = this;
    const { engine, learning, model, tuning } = this.problem;
    unread.isRead = true;
    let isPossible = yield* learning.propagate();
    if (isPossible) {
      const scope = learning.openScope();
      isPossible = this.assume(unread.ranges) && (yield* learning.propagate());
      if (isPossible) unread.ranges = this.currentRanges();
      unread.bound = Math.max(unread.bound, engine.bounds.lower(incumbent.view));
      scope.close();
    }
    if (!isPossible) unread.bound = Infinity;
    if (unread.bound >= incumbent.cost) return;

    const structure = yield* learning.sliced(readOrRefute(variables.within(unread.ranges)));
    if (structure === "refuted") unread.bound = Infinity;
    const fits = typeof structure === "object" && haveSameDecisions(structure, this.structure);
    if (fits) unread.structure = structure;
    unread.isFinal = !fits || isPoint(unread.ranges);
    this.work += tuning.readingEffort * tuning.workPerEffort * model.constraints.count;
  }

  private assume(ranges: readonly Range[]): boolean {
    const { incumbent } = this;
    const { engine } = this.problem;
    const isWithin = this.views.every(
      (view, index) =>
        engine.assumeBound(view, ranges[index][0]) && engine.assumeBound(negated(view), 0 - ranges[index][1]),
    );
    return isWithin && (!incumbent.exists || incumbent.assumeAtMost(incumbent.cost - 1));
  }

  private currentRanges(): Range[] {
    const { bounds } = this.problem.engine;
    return this.views.map((view) => [bounds.lower(view), bounds.upper(view)]);
  }

  /** A further case that will be split gets only the first of the opening stages. */
  private plannerOf(planned: Case): Planner<Signal> {
    const { random, tuning } = this.problem;
    const { ranges, structure, isFinal } = planned;
    const openingStages = tuning.planner.openingStages.slice(0, isFinal || this.isOpening ? undefined : 1);
    return new Planner(structure, this.judgeOf(planned), {
      tuning: { ...tuning.planner, openingStages },
      random,
      proves: this.proves,
      isExact: structure.residue.length === 0 || (isPoint(ranges) && this.variables.areAllResidue),
    });
  }

  private judgeOf(judged: Case): Judge<Signal> {
    const { incumbent } = this;
    const { learning, tuning } = this.problem;
    return {
      cost: () => incumbent.cost,
      letters: () => translated(incumbent.letters(), this.structure, judged.structure),
      propose: (letters, cost) => this.propose(translated(letters, judged.structure, this.structure), cost),
      proposalWork: () => this.proposalEffort * tuning.workPerEffort,
      raiseBound: (bound) => {
        judged.bound = Math.max(judged.bound, bound);
        incumbent.raiseBound(this.bound);
      },
      isLate: () => learning.isLate(),
    };
  }

  /** Letters that the whole model's structure lacks belong to no solution. */
  private *propose(letters: Letters | undefined, cost: number): Reporting<boolean> {
    const { engine } = this.problem;
    const before = engine.effort;
    const verdict = letters ? yield* this.proposals.propose(letters, cost) : "refuted";
    this.proposalEffort = engine.effort - before;
    return verdict !== "open";
  }
}

function isPoint(ranges: readonly Range[]): boolean {
  return ranges.every(([low, high]) => low === high);
}

function haveSameDecisions(left: Structure, right: Structure): boolean {
  const layoutOf = ({ rows }: Structure): string =>
    JSON.stringify(rows.map(({ cells }) => cells.map(({ decisions }) => decisions)));
  return layoutOf(left) === layoutOf(right);
}

/** The letters of one structure that give the decisions the same values as in another, if it has them all. */
function translated(letters: Letters | undefined, from: Structure, to: Structure): Letters | undefined {
  if (!letters || from === to) return letters;
  const rows = from.rows.map(({ cells }, row) =>
    cells.map((cell, position) => sameLetter(cell, letters[row][position], to.rows[row].cells[position])),
  );
  return rows.some((row) => row.includes(-1)) ? undefined : rows;
}

/** Or −1. */
function sameLetter({ decisions, values }: Cell, letter: number, other: Cell): number {
  const { length } = decisions;
  for (let twin = 0; twin < other.letterCount; twin++) {
    if (decisions.every((_, index) => other.values[twin * length + index] === values[letter * length + index]))
      return twin;
  }
  return -1;
}
