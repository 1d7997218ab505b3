// What the cost of one solution is made of.
import type { Driver } from "../driver/driver.js";
import type { Instance } from "../instance/instance.js";
import { commonDenominator } from "../flatzinc/decimals/fraction.js";
import { type Assignment, type Model, type Objective, unscaled } from "../model/model.js";
import { type Term, TermType } from "../model/term-store.js";
import { createSearch } from "../search/index.js";
import { InputError } from "../support/input-error.js";
import { rangeSet, setOf } from "../support/integer-set.js";
import { markCostParts, type Part } from "./cost-parts.js";
import { type Decision, markDecisions, outputOf, readDecisions } from "./decisions.js";
import type { CostExplanation, CostPart } from "./explanation.js";
import { compileMarked, type Mark } from "./marks.js";
import { finish, SLICE, type Task } from "./pace.js";
import { type ExplainOptions, Program, type Subject } from "./program.js";
import { type Reach, readReach } from "./rows.js";
import { specialise } from "./specialise.js";
import { addSwitches } from "./switches.js";

export interface KnownSolution {
  /** By the variables' names: nested arrays of numbers, Booleans, enum members as strings, and `null` for absent. */
  readonly values: Readonly<Record<string, unknown>>;
  readonly objective: number;
}

type Summand = readonly [weight: number, term: Term];

interface PartedModel {
  /** With every switch on. */
  readonly model: Model;
  readonly direction: Objective["direction"];
  readonly decisions: readonly Decision[];
  readonly whole: Part;
  readonly summandsByMark: ReadonlyMap<number, readonly Summand[]>;
  /** Costs are added up in whole multiples of 1 over this, so that decimals stay exact. */
  readonly denominator: number;
  readonly reach: Reach;
}

/**
 * The model must have an objective. It is compiled first, so a solution that is still being improved may be given as
 * a promise. Rejects with the signal's reason once that is aborted.
 */
export async function explainCost(
  driver: Driver,
  instance: Instance,
  solution: KnownSolution | Promise<KnownSolution>,
  options: ExplainOptions = {},
): Promise<CostExplanation> {
  const subject = { ...options, driver, instance };
  const parted = await compileParts(subject, true).catch(() => compileParts(subject, false));
  return finish(evaluate(parted, await solution), options.signal);
}

/** Without switches the compiler puts constants for the cells that rules fix, whose costs then belong to no row. */
async function compileParts(subject: Subject, withSwitches: boolean): Promise<PartedModel> {
  const program = new Program(subject);
  const whole = markCostParts(program);
  if (!whole) throw new InputError("the model has no objective");
  if (withSwitches) addSwitches(program, { coarse: true });
  markDecisions(program);
  const marked = await compileMarked(subject, program);
  const decisions = readDecisions(program, marked);
  const { goal } = marked.model;
  const allOn = new Map(marked.marks("switch").map(({ terms: [on] }) => [on, true]));
  const parts = marked.marks("part");
  const kept = [
    goal.objective!.term,
    ...parts.flatMap(({ terms }) => [...terms]),
    ...decisions.flatMap(({ present = [] }) => [...present]),
  ];
  const outputs = decisions.map(outputOf);
  const model = await finish(specialise({ ...marked.model, outputs }, allOn, { kept }), subject.signal);
  const scalars = decisions.filter(({ axes }) => axes.length === 0).map(({ terms }) => terms[0]);
  const totals = new Set([goal.objective!.term, ...scalars]);
  const reach = await finish(readReach(marked, model, decisions, totals), subject.signal);
  const denominator = commonDenominator(parts.flatMap(({ units = [] }) => units));
  const summandsOf = ({ terms, units }: Mark): Summand[] =>
    Array.from(terms, (term, index) => [unscaled(denominator, units?.[index]), term]);
  const summandsByMark = new Map(parts.map((mark) => [Number(mark.lines[0][0]), summandsOf(mark)]));
  return { model, direction: goal.objective!.direction, decisions, whole, summandsByMark, denominator, reach };
}

function* evaluate(parted: PartedModel, solution: KnownSolution): Task<CostExplanation> {
  const { model, direction, decisions, whole, summandsByMark, denominator, reach } = parted;
  const summands = [...summandsByMark.values()].flat();
  for (const decision of decisions) pin(model, decision, solution.values[decision.name]);
  const { terms, constraints } = model;
  const total = terms.integerConstant(Math.round(solution.objective * denominator));
  // The terms are copies of the objective's, and a copy of a free local variable need not take the same value.
  const weights = constraints.addArray(summands.map(([weight]) => terms.integerConstant(weight)));
  constraints.add("int_lin_eq", [weights, constraints.addArray(summands.map(([, term]) => term)), total]);
  const assignment = yield* solve(model);

  const costOf = (some: readonly Summand[]): number =>
    some.reduce((sum, [weight, term]) => sum + weight * assignment.integer(term), 0);
  const summandsIn = ({ parts, mark }: Part): readonly Summand[] =>
    mark === undefined ? parts.flatMap(summandsIn) : (summandsByMark.get(mark) ?? []);
  const priced = (part: Part): CostPart => {
    const { parts, mark, ...own } = part;
    const cost = costOf(summandsIn(part)) / denominator;
    return mark === undefined ? { ...own, cost, parts: parts.map(priced) } : { ...own, cost };
  };
  const byRow = reach.rowNames.map(() => 0);
  for (const [weight, term] of summands) {
    if (!terms.isConstant(term) && reach.rows[term] >= 0 && byRow.length > 0)
      byRow[reach.rows[term]] += weight * assignment.integer(term);
  }
  const top = priced(whole);
  const rows = reach.rowNames.map((row, index) => ({ row, cost: byRow[index] / denominator }));
  const shared = byRow.reduce((rest, cost) => rest - cost, costOf(summands)) / denominator;
  return { kind: "cost", direction, cost: top.cost, parts: top.parts ?? [top], rows, shared };
}

/** What cannot be read is left to the search. */
function pin(
  { terms, constraints }: Model,
  { terms: elements, axes, members, present }: Decision,
  given: unknown,
): void {
  const values: unknown[] = [given].flat(axes.length);
  if (given === undefined || values.length !== elements.length) return;
  const numberOf = (value: unknown): number => {
    if (typeof value !== "string") return typeof value === "object" ? NaN : Number(value);
    return members.findIndex((member) => String(member) === value) + 1 || NaN;
  };
  const fix = (term: Term, value: number): void => {
    if (!terms.isConstant(term) && !Number.isNaN(value)) terms.restrict(term, rangeSet(value, value));
  };
  values.forEach((value, index) => {
    const term = elements[index];
    if (present) fix(present[index], Number(value !== null));
    if (terms.type(term) !== TermType.Set) return fix(term, numberOf(value));
    const set = Array.isArray(value) || value instanceof Set ? [...value].map(numberOf) : [NaN];
    if (!set.some(Number.isNaN)) constraints.add("set_eq", [term, terms.setConstant(setOf(set))]);
  });
}

function* solve(model: Model): Task<Assignment> {
  const search = createSearch(model, { freeSearch: true });
  for (;;) {
    const progress = search.run(SLICE);
    if (progress === "solution") return search.solution;
    if (progress === "exhausted") throw new InputError("the values are not a solution of that cost");
    yield "paused";
  }
}
