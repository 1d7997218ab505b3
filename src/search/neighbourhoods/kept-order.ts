import { DifferenceGraph, WIDEST_OFFSET } from "../../constraints/linear/difference-graph.js";
import { PostedSums } from "../../constraints/linear/post.js";
import type { Sum } from "../../constraints/linear/sum.js";
import { PostedResources, type Resource } from "../../constraints/scheduling/index.js";
import type { Literal } from "../../engine/literal.js";
import type { IntegerVariable } from "../../variables/integer-variable.js";
import { OffsetVariable } from "../../variables/offset-variable.js";
import type { Incumbent } from "../incumbent.js";
import type { Problem } from "../problem.js";

/** A literal that puts one time before another, and the decisions among its variables. */
interface Ordering {
  readonly condition: Literal;
  readonly decisions: readonly number[];
}

/**
 * Keeps tasks in the order of the working solution, but lets them move: a partial order schedule (Godard, Laborie and
 * Nuijten, ICAPS 2005). Pinned times would leave no room to close the gaps that the free tasks open.
 */
export class KeptOrder {
  /** The decisions that are times. */
  readonly times = new Set<number>();
  private readonly decisionOf: Map<IntegerVariable, number>;
  private readonly orderings: readonly Ordering[];
  private readonly resources: readonly Resource[];
  private readonly graph: DifferenceGraph;

  /** At the root. */
  constructor(
    private readonly problem: Problem,
    private readonly incumbent: Incumbent,
  ) {
    const { builder } = problem;
    this.decisionOf = new Map(
      incumbent.decisions.subjects.map(({ variable }, decision) => [sourceOf(variable), decision]),
    );
    this.resources = builder.shared(PostedResources).all;
    this.orderings = builder
      .shared(PostedSums)
      .conditionals.filter(({ sum }) => isPrecedence(sum))
      .map(({ condition, sum }) => ({
        condition,
        decisions: this.decisionsAmong(sum.integers.map(({ variable }) => variable)),
      }))
      .filter(({ decisions }) => decisions.length > 0);
    const starts = this.resources.flatMap(({ tasks }) => tasks.map(({ start }) => start));
    for (const { decisions } of [...this.orderings, { decisions: this.decisionsAmong(starts) }])
      for (const decision of decisions) this.times.add(decision);
    this.graph = builder.shared(DifferenceGraph);
    for (const start of starts) this.graph.watch(start.view());
  }

  /** The current scope must be a local one. Gives a function to call once it has closed. */
  impose(isFree: (decision: number) => boolean): () => void {
    const { engine } = this.problem;
    for (const { condition, decisions } of this.orderings) {
      if (engine.isUnassigned(condition) && this.incumbent.working.holds(condition) && !decisions.some(isFree))
        engine.assume(condition);
    }
    const release = this.graph.mark();
    for (const resource of this.resources) this.chain(resource, isFree);
    return release;
  }

  /** Each kept task takes its share of the resource from the tasks that released it first, and follows those. */
  private chain({ tasks, capacity }: Resource, isFree: (decision: number) => boolean): void {
    const { working } = this.incumbent;
    const valueOf = (variable: IntegerVariable): number => working.valueOf(variable.view());
    const kept = tasks
      .filter(({ start }) => !this.decisionsAmong([start]).some(isFree))
      .map((task) => {
        const [start, duration, amount] = [task.start, task.duration, task.demand].map(valueOf);
        return { view: task.start.view(), start, duration, end: start + duration, amount, left: amount };
      })
      .filter(({ duration, amount }) => duration > 0 && amount > 0)
      .sort((left, right) => left.start - right.start);
    const byEnd = kept.toSorted((left, right) => left.end - right.end);
    let [unused, next] = [valueOf(capacity), 0];
    for (const task of kept) {
      let needed = task.amount - unused;
      unused = Math.max(0, -needed);
      while (needed > 0) {
        const giver = byEnd[next];
        this.graph.add(giver.view, Math.min(giver.duration, WIDEST_OFFSET), task.view);
        const given = Math.min(needed, giver.left);
        needed -= given;
        giver.left -= given;
        if (giver.left === 0) next++;
      }
    }
  }

  private decisionsAmong(variables: readonly IntegerVariable[]): number[] {
    return variables.flatMap((variable) => this.decisionOf.get(sourceOf(variable)) ?? []);
  }
}

function sourceOf(variable: IntegerVariable): IntegerVariable {
  return variable instanceof OffsetVariable ? variable.source : variable;
}

/** Whether `sum <= 0` says that one variable is at least another plus a length. */
function isPrecedence({ constant, literals, integers }: Sum): boolean {
  const hasLength = constant > 0n || (constant === 0n && literals.length + integers.length > 2);
  return hasLength && integers.filter(({ coefficient }) => coefficient < 0).length === 1;
}
