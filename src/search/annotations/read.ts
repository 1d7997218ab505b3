import { isArray } from "../../model/constraint-store.js";
import type { Annotation, Model } from "../../model/model.js";
import { type Term, TermType } from "../../model/term-store.js";
import { GRID_ANNOTATION } from "../../structure/index.js";
import { type Brancher, ChainedBrancher } from "../branching/brancher.js";
import { Pins } from "../branching/pins.js";
import { IntegerSubject, SetSubject } from "../branching/subject.js";
import type { Problem } from "../problem.js";
import { luby, type RestartPolicy } from "../clause-learning.js";
import { AnnotatedBrancher } from "./annotated-brancher.js";
import { SMALLEST_VALUE, VALUE_CHOICES, VARIABLE_CHOICES } from "./choices.js";

/** What the solve item asks for. */
export interface Plan {
  brancher?: Brancher;
  /** The variables that it branches on, and whether any of them is hidden from the output. */
  readonly searched: Int32Array[];
  searchesHidden: boolean;
  restarts?: RestartPolicy;
  warmStart?: Pins;
  /** `relax_and_reconstruct`: the variables, and the chance that each keeps its value. */
  relaxation?: { readonly terms: Int32Array; readonly kept: number };
  /** The names of the annotations that were not understood. */
  readonly ignored: Set<string>;
}

export function readPlan(problem: Problem): Plan {
  return new PlanReader(problem).read();
}

class PlanReader {
  private readonly plan: Plan = { searched: [], searchesHidden: false, ignored: new Set() };
  private readonly branchers: Brancher[] = [];
  private degrees: Int32Array | undefined;
  private readonly outputs: Uint8Array;

  constructor(private readonly problem: Problem) {
    const { terms, outputs } = problem.model;
    this.outputs = new Uint8Array(terms.count);
    for (const output of outputs) for (const term of output.terms) this.outputs[term] = 1;
  }

  read(): Plan {
    for (const annotation of this.problem.model.goal.annotations) this.visit(annotation);
    if (this.branchers.length > 0) this.plan.brancher = new ChainedBrancher(this.branchers);
    return this.plan;
  }

  private visit(annotation: Annotation): void {
    if (annotation.kind === "list") annotation.items.forEach((item) => this.visit(item));
    else if (annotation.kind === "call" && !this.readCall(annotation.name, annotation.arguments)) {
      this.plan.ignored.add(annotation.name);
    }
  }

  private readCall(name: string, parameters: readonly Annotation[]): boolean {
    const [first, second, third] = [parameters.at(0), parameters.at(1), parameters.at(2)];
    const terms = first?.kind === "terms" ? first.terms : undefined;
    switch (name) {
      case "seq_search":
      case "warm_start_array":
        parameters.forEach((parameter) => this.visit(parameter));
        return true;
      case GRID_ANNOTATION:
        return true;
      case "int_search":
      case "bool_search":
      case "set_search":
        return terms !== undefined && this.readSearch(terms, second, third);
      case "warm_start":
        return terms !== undefined && second?.kind === "terms" && this.readWarmStart(terms, second.terms);
      case "relax_and_reconstruct": {
        const percent = this.numberOf(second);
        if (terms === undefined || percent === undefined) return false;
        this.plan.relaxation = { terms, kept: percent / 100 };
        if (third?.kind === "terms") this.readWarmStart(terms, third.terms);
        return true;
      }
      default:
        return this.readRestarts(name, this.numberOf(first), this.numberOf(second));
    }
  }

  private readSearch(terms: Int32Array, variableChoice?: Annotation, valueChoice?: Annotation): boolean {
    if (variableChoice?.kind !== "call" || valueChoice?.kind !== "call") return false;
    const { model, engine, bindings, random } = this.problem;
    if (!VARIABLE_CHOICES.has(variableChoice.name)) this.plan.ignored.add(variableChoice.name);
    if (!VALUE_CHOICES.has(valueChoice.name)) this.plan.ignored.add(valueChoice.name);
    const score = VARIABLE_CHOICES.get(variableChoice.name);
    const choice = VALUE_CHOICES.get(valueChoice.name) ?? SMALLEST_VALUE;
    const degrees = score && (this.degrees ??= countMentions(model));
    const candidates = Array.from(terms, (term) => ({
      subject:
        model.terms.type(term) === TermType.Set
          ? new SetSubject(engine, bindings.set(term))
          : new IntegerSubject(engine, bindings.integer(term), choice.access),
      degree: degrees?.[term] ?? 0,
      isOutput: this.outputs[term] === 1,
    }));
    this.plan.searched.push(terms);
    this.plan.searchesHidden ||= candidates.some(({ subject, isOutput }) => !isOutput && !subject.isFixed());
    this.branchers.push(new AnnotatedBrancher(engine, candidates, score, choice, random));
    return true;
  }

  private readWarmStart(variables: Int32Array, values: Int32Array): boolean {
    const { terms } = this.problem.model;
    const fits = (value: Term, index: number): boolean =>
      terms.isConstant(value) && terms.type(value) === terms.type(variables[index]);
    const given = values.subarray(0, variables.length);
    if (!given.every(fits)) return false;
    const pins = (this.plan.warmStart ??= new Pins(this.problem));
    given.forEach((value, index) => pins.add(variables[index], value));
    return true;
  }

  private readRestarts(name: string, first?: number, second?: number): boolean {
    if (name === "restart_none") return true;
    if (first === undefined) return false;
    let policy: RestartPolicy;
    if (name === "restart_constant") policy = () => first;
    else if (name === "restart_linear") policy = (run) => first * (run + 1);
    else if (name === "restart_luby") policy = (run) => first * luby(run);
    else if (name === "restart_geometric" && second !== undefined) policy = (run) => second * first ** run;
    else return false;
    this.plan.restarts = policy;
    return true;
  }

  private numberOf(annotation?: Annotation): number | undefined {
    const { terms } = this.problem.model;
    if (annotation?.kind === "float") return annotation.value;
    if (annotation?.kind !== "term" || terms.type(annotation.term) !== TermType.Integer) return undefined;
    return terms.isConstant(annotation.term) ? terms.lower(annotation.term) : undefined;
  }
}

/** For each term, the number of constraints that mention it. */
function countMentions({ terms, constraints }: Model): Int32Array {
  const counts = new Int32Array(terms.count);
  const lastMention = new Int32Array(terms.count).fill(-1);
  for (let constraint = 0; constraint < constraints.count; constraint++) {
    for (let index = 0; index < constraints.arity(constraint); index++) {
      const argument = constraints.argument(constraint, index);
      for (const term of isArray(argument) ? constraints.arrayTerms(argument) : [argument]) {
        if (lastMention[term] !== constraint) counts[term]++;
        lastMention[term] = constraint;
      }
    }
  }
  return counts;
}
