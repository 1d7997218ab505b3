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

/** Takes a roster that a node gave. If that `isAlone` there, true closes the node: it holds no better solution. */
export type Examine<Signal> = (roster: Roster, isAlone: boolean) => Generator<Signal, boolean>;

/**
 * Branch and price. It takes the node with the least bound, and then follows the heavier branch down for as long as
 * that may hold a better roster. Every solution that is cheaper than the cutoff lies in a node that is open or stuck.
 */
export class Tree {
  nodes = 0;
  /** The open nodes: the one to explore next, and the others with the greatest bound first. */
  private current: Node | undefined;
  private readonly waiting: Node[] = [];
  /** The least bound of the nodes that could be neither closed nor branched on. */
  private stuckBound = Infinity;

  constructor(
    private readonly master: Master,
    root: MasterSolution,
  ) {
    this.current = { ...root, branch: undefined };
  }

  /** No solution that is cheaper than the cutoffs so far costs less than this. */
  get bound(): number {
    return Math.min(this.current?.bound ?? Infinity, this.waiting.at(-1)?.bound ?? Infinity, this.stuckBound);
  }

  get hasWork(): boolean {
    return this.current !== undefined && this.waiting.length < this.master.workshop.tuning.mostOpenNodes;
  }

  /** Closes one node or branches on it. Only rosters that cost less than `cutoff` are of interest. */
  *explore<Signal>(cutoff: number, examine: Examine<Signal>): Generator<Signal | "paused"> {
    const { current, waiting } = this;
    const [child, sibling] = current && current.bound < cutoff ? yield* this.childrenOf(current, cutoff, examine) : [];
    if (sibling) waiting.splice(waiting.findLastIndex(({ bound }) => bound >= sibling.bound) + 1, 0, sibling);
    this.current = child ?? waiting.pop();
  }

  /** None, or two with the heavier first. */
  private *childrenOf<Signal>(
    node: Node,
    cutoff: number,
    examine: Examine<Signal>,
  ): Generator<Signal | "paused", Node[]> {
    const { master } = this;
    this.nodes++;
    for (const { allowed } of master.pricers) allowed.fill(1);
    for (let branch = node.branch; branch; branch = branch.parent) impose(master, branch.choice, branch.taken);
    const pathless = yield* master.begin(node.mixtures, node.centres, master.workshop.tuning.nodePenalty);
    if (pathless) return pathless.bound === Infinity ? [] : this.giveUp(node.bound);
    const bound = Math.max(node.bound, yield* this.solve(cutoff));
    if (bound >= cutoff) return [];

    const choice = mostFractional(fractionalCells(master)) ?? this.anyChoice();
    const paths = master.heaviestPaths().sort(([left], [right]) => left - right);
    const roster = Roster.of(
      master.problem,
      paths.map(([, path]) => path),
    );
    const isSettled = !roster.isAllowed || roster.cost >= cutoff || (yield* examine(roster, choice === undefined));
    if (!choice) return isSettled ? [] : this.giveUp(roster.cost);
    const start = { bound, centres: master.links.centres.slice(), mixtures: master.mixtures() };
    const isHeavy = choice.weight >= 0.5;
    return [isHeavy, !isHeavy].map((taken) => ({ ...start, branch: { choice, taken, parent: node.branch } }));
  }

  private giveUp(bound: number): Node[] {
    this.stuckBound = Math.min(this.stuckBound, bound);
    return [];
  }

  /** Runs rounds for as long as the bound may be on its way to the cutoff, and gives the best bound. */
  private *solve(cutoff: number): Task<number> {
    const { master } = this;
    const { problem } = master;
    const { nodeRounds, nodeRoundsPerBound, nodeOptimism, boundAdjustments } = master.workshop.tuning;
    let [bound, lastEstimate] = [-Infinity, -Infinity];
    for (let rounds = nodeRoundsPerBound; bound < cutoff; rounds += nodeRoundsPerBound) {
      for (let round = 0; round < nodeRoundsPerBound; round++) yield* master.round();
      const estimate = master.estimate();
      const hope = problem.roundUp(estimate + nodeOptimism * Math.abs(estimate - lastEstimate));
      const isLast = hope < cutoff || rounds >= nodeRounds;
      if (isLast || problem.roundUp(estimate) >= cutoff) {
        bound = Math.max(bound, problem.roundUp(yield* master.bound(master.links.prices, boundAdjustments)));
      }
      if (isLast) break;
      lastEstimate = estimate;
    }
    return bound;
  }

  /** Where the solution is whole but does not close the node: its letter in a cell that has others too. */
  private anyChoice(): Choice | undefined {
    for (const [row, { moves }] of this.master.heaviestPaths()) {
      const { subgraph, graph } = this.master.pricers[row];
      if (subgraph.from === subgraph.to) continue;
      const letter = graph.moveLetters[moves[subgraph.from]];
      return { row, position: subgraph.from, letter, isKind: false, weight: 1 };
    }
    return undefined;
  }
}

function mostFractional(choices: readonly Choice[]): Choice | undefined {
  const distance = ({ weight }: Choice): number => Math.abs(weight - 0.5);
  return choices.toSorted((left, right) => distance(left) - distance(right)).at(0);
}
