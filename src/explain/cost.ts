// What the cost of one solution is made of.
import type { Driver } from "../driver/driver.js";
import type { Instance } from "../instance/instance.js";
import type { Assignment, Model, Objective } from "../model/model.js";
import { type Term, TermType } from "../model/term-store.js";
import { createSearch } from "../search/index.js";
import { InputError } from "../support/input-error.js";
import { rangeSet, setOf } from "../support/integer-set.js";
import { markCostParts, type Part } from "./cost-parts.js";
import { type Decision, markDecisions, outputOf, readDecisions } from "./decisions.js";
import type { CostExplanation, CostPart } from "./explanation.js";
import { compileMarked } from "./marks.js";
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

interface PartedModel {
  /** With every switch on. */
  readonly model: Model;
  readonly direction: Objective["direction"];
  readonly decisions: readonly Decision[];
  readonly whole: Part;
  readonly termsByMark: ReadonlyMap<number, readonly Term[]>;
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
  const model = await finish(specialise({ ...marked.model, outputs: decisions.map(outputOf) }, allOn), subject.signal);
  const scalars = decisions.filter(({ axes }) => axes.length === 0).map(({ terms }) => terms[0]);
  const totals = new Set([goal.objective!.term, ...scalars]);
  const reach = await finish(readReach(marked, model, decisions, totals), subject.signal);
  const termsByMark = new Map(marked.marks("part").map(({ lines, terms }) => [Number(lines[0][0]), Array.from(terms)]));
  return { model, direction: goal.objective!.direction, decisions, whole, termsByMark, reach };
}

function* evaluate(parted: PartedModel, solution: KnownSolution): Task<CostExplanation> {
  const { model, direction, decisions, whole, termsByMark, reach } = parted;
  const allTerms = [...termsByMark.values()].flat();
  for (const decision of decisions) pin(model, decision, solution.values[decision.name]);
  const { terms, constraints } = model;
  const total = terms.integerConstant(solution.objective);
  // The terms are copies of the objective's, and a copy of a free local variable need not take the same value.
  const ones = constraints.addArray(allTerms.map(() => terms.integerConstant(1)));
  constraints.add("int_lin_eq", [ones, constraints.addArray(allTerms), total]);
  const assignment = yield* solve(model);

  const costOf = (some: readonly Term[]): number => some.reduce((sum, term) => sum + assignment.integer(term), 0);
  const priced = ({ parts, mark, ...part }: Part): CostPart => {
    if (mark !== undefined) return { ...part, cost: costOf(termsByMark.get(mark) ?? []) };
    const inner = parts.map(priced);
    return { ...part, cost: inner.reduce((sum, { cost }) => sum + cost, 0), parts: inner };
  };
  const rows = reach.rowNames.map((row) => ({ row, cost: 0 }));
  for (const term of allTerms) {
    if (!terms.isConstant(term) && reach.rows[term] >= 0 && rows.length > 0)
      rows[reach.rows[term]].cost += assignment.integer(term);
  }
  const top = priced(whole);
  const shared = rows.reduce((rest, { cost }) => rest - cost, top.cost);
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
