import { type Choice, fractionalCells, impose } from "./dive.js";
import type { Master } from "./master.js";
import type { MasterSolution } from "./relaxation.js";
import { Roster } from "./roster.js";
import type { Task } from "./row/pricer.js";

/** A branch, and through its parent those before it. */
interface Branch {
  readonly choice: Choice;
  readonly taken: boolean;
  readonly parent: Branch | undefined;
}

/** The rosters that some branches leave, with a bound on them and the parent's solution to start from. */
interface Node extends MasterSolution {
  readonly branch: Branch | undefined;
}

/** A roster that a node gave. If it is the node's only one, its `bound` stands until the tree is told to `dismiss` it. */
export interface Find {
  readonly roster: Roster;
  readonly isAlone: boolean;
}

/**
 * Branch and price. It takes the node with the least bound, and then follows the heavier branch down for as long as
 * that may hold a better roster. Every roster that is cheaper than the cutoff lies in a node that is open or stuck.
 */
export class Tree {
  nodes = 0;
  /** The greatest bound first. */
  private open: Node[];
  private child: Node | undefined;
  /** The least bound of the nodes that could not be closed or branched on. */
  private stuckBound = Infinity;
  private pendingBound = Infinity;

  constructor(
    private readonly master: Master,
    root: MasterSolution,
  ) {
    this.open = [{ ...root, branch: undefined }];
  }

  /** No roster that is cheaper than the cutoffs so far costs less than this. */
  get bound(): number {
    const waiting = Math.min(this.open.at(-1)?.bound ?? Infinity, this.child?.bound ?? Infinity);
    return Math.min(waiting, this.stuckBound, this.pendingBound);
  }

  get hasWork(): boolean {
    return (
      (this.child !== undefined || this.open.length > 0) && this.open.length < this.master.workshop.tuning.mostOpenNodes
    );
  }

  /** The last find was alone in its node, and is no better solution. */
  dismiss(): void {
    this.pendingBound = Infinity;
  }

  /** Closes one node or branches on it. Only rosters that cost less than `cutoff` are of interest. */
  *explore(cutoff: number): Task<Find | undefined> {
    const { master } = this;
    const { problem, pricers } = master;
    this.stuckBound = Math.min(this.stuckBound, this.pendingBound);
    this.pendingBound = Infinity;
    const node = this.child ?? this.open.pop();
    this.child = undefined;
    if (!node || node.bound >= cutoff) return undefined;
    this.nodes++;

    for (const { allowed } of pricers) allowed.fill(1);
    for (let branch = node.branch; branch; branch = branch.parent) impose(master, branch.choice, branch.taken);
    const failed = yield* master.begin(node.mixtures, node.centres, master.workshop.tuning.nodePenalty);
    if (failed) {
      if (failed.bound < Infinity) this.stuckBound = Math.min(this.stuckBound, node.bound);
      return undefined;
    }
    const bound = Math.max(node.bound, yield* this.solve(cutoff));
    if (bound >= cutoff) return undefined;

    const fractional = fractionalCells(master);
    const choice = this.mostFractional(fractional) ?? this.anyChoice();
    const roster = Roster.of(
      problem,
      master
        .heaviestPaths()
        .sort(([left], [right]) => left - right)
        .map(([, path]) => path),
    );
    if (!choice) {
      if (!roster.isAllowed || roster.cost >= cutoff) return undefined;
      this.pendingBound = roster.cost;
      return { roster, isAlone: true };
    }
    const start = { bound, centres: master.links.centres.slice(), mixtures: master.mixtures() };
    const isHeavy = choice.weight >= 0.5;
    this.child = { ...start, branch: { choice, taken: isHeavy, parent: node.branch } };
    const index = this.open.findLastIndex((other) => other.bound >= bound);
    this.open.splice(index + 1, 0, { ...start, branch: { choice, taken: !isHeavy, parent: node.branch } });
    return roster.isAllowed && roster.cost < cutoff ? { roster, isAlone: false } : undefined;
  }

  /** Runs rounds for as long as the bound is on its way to the cutoff, and gives the best bound. */
  private *solve(cutoff: number): Task<number> {
    const { master } = this;
    const { problem } = master;
    const { nodeRounds, nodeRoundsPerBound, boundAdjustments } = master.workshop.tuning;
    let bound = -Infinity;
    let lastEstimate = -Infinity;
    for (let round = 1; round <= nodeRounds; round++) {
      yield* master.round();
      const estimate = master.estimate();
      const mayClose = problem.roundUp(estimate) >= cutoff;
      if (round % nodeRoundsPerBound !== 0) continue;
      const isSettled = !mayClose && problem.roundUp(estimate + 3 * Math.abs(estimate - lastEstimate)) < cutoff;
      if (mayClose || isSettled || round + nodeRoundsPerBound > nodeRounds) {
        bound = Math.max(bound, problem.roundUp(yield* master.bound(master.links.prices, boundAdjustments)));
      }
      if (bound >= cutoff || isSettled) break;
      lastEstimate = estimate;
    }
    return bound;
  }

  private mostFractional(choices: readonly Choice[]): Choice | undefined {
    const distance = ({ weight }: Choice): number => Math.abs(weight - 0.5);
    return choices.reduce<Choice | undefined>(
      (best, choice) => (!best || distance(choice) < distance(best) ? choice : best),
      undefined,
    );
  }

  /** Where the solution is whole but does not close the node: its letter in a cell that has others too. */
  private anyChoice(): Choice | undefined {
    for (const [row, { moves }] of this.master.heaviestPaths()) {
      const { subgraph, graph } = this.master.pricers[row];
      if (subgraph.from === subgraph.to) continue;
      return {
        row,
        position: subgraph.from,
        letter: graph.moveLetters[moves[subgraph.from]],
        isKind: false,
        weight: 1,
      };
    }
    return undefined;
  }
}
