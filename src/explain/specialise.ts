// A model with some switches set, as near as can be to what the compiler would have made of the rules that are on.
import { type Argument, ConstraintStore, isArray } from "../model/constraint-store.js";
import type { Model } from "../model/model.js";
import { type RangeContext, rangeRuleOf } from "../model/range-rules.js";
import { type Term, TermType } from "../model/term-store.js";
import { isMark } from "./marks.js";
import type { Task } from "./pace.js";

export interface Specialised extends Model {
  /** For each constraint, its index in the model that this was made from. */
  readonly origins: readonly number[];
}

/** An `open` switch is set later. */
export type Setting = boolean | "open";

const UNKNOWN = -1;
const CONSTRAINTS_PER_PAUSE = 8192;
const CONDITIONAL = /_(reif|imp)$/;
/** The functions that have a value wherever their range rules allow. */
const TOTAL = /^(?:bool2int|int_(?:lin_eq|max|min|abs|times)|array_(?:var_)?int_element)$/;

export interface SpecialiseOptions {
  /** Constraints to leave out. What they mention keeps its definition. */
  readonly omitted?: ReadonlySet<number>;
  /** Variables that keep their definitions though no rule mentions them, as the outputs do. */
  readonly kept?: Iterable<Term>;
}

/**
 * Shares the model's terms, and has no marks and no objective. It has a solution exactly when the model has one
 * with these settings.
 */
export function* specialise(
  model: Model,
  settings: ReadonlyMap<Term, Setting>,
  { omitted = new Set(), kept = [] }: SpecialiseOptions = {},
): Task<Specialised> {
  const specialiser = new Specialiser(model, omitted);
  for (const [term, value] of settings) if (value !== "open") specialiser.set(term, value);
  yield* specialiser.propagate();
  yield* specialiser.dropUnused([
    settings.keys(),
    kept,
    ...model.outputs.map(({ terms }) => terms),
    ...Array.from(omitted, (constraint) => termsOf(model, constraint)),
  ]);
  return yield* specialiser.result();
}

/** The terms of all a constraint's arguments. */
export function termsOf({ constraints }: Model, constraint: number): Term[] {
  const terms: Term[] = [];
  for (let index = 0; index < constraints.arity(constraint); index++) {
    const argument = constraints.argument(constraint, index);
    if (isArray(argument)) for (const term of constraints.arrayTerms(argument)) terms.push(term);
    else terms.push(argument);
  }
  return terms;
}

/** Whether the constraint gives this integer a value within its domain, whatever values its other variables have. */
function onlyDefines({ terms, constraints }: Model, constraint: number, result: Term): boolean {
  const name = constraints.name(constraint);
  if (!TOTAL.test(name) || terms.isConstant(result) || terms.type(result) !== TermType.Integer) return false;
  const given = Array.from({ length: constraints.arity(constraint) }, (_, index) => {
    const argument = constraints.argument(constraint, index);
    return isArray(argument) ? Array.from(constraints.arrayTerms(argument)) : [argument];
  });
  const isResult =
    name === "int_lin_eq"
      ? given[1].includes(result) && Math.abs(terms.lower(given[0][given[1].indexOf(result)])) === 1
      : given[given.length - 1][0] === result;
  if (!isResult) return false;
  let [least, most, restricts] = [-Infinity, Infinity, false];
  const context: RangeContext = {
    range: (term) => (term === result ? [-Infinity, Infinity] : [terms.lower(term), terms.upper(term)]),
    narrow(term, low, high) {
      if (term !== result) restricts ||= low > terms.lower(term) || high < terms.upper(term);
      else [least, most] = [Math.max(least, low), Math.min(most, high)];
    },
  };
  rangeRuleOf(name)!(context, ...given);
  return !restricts && terms.domain(result).some(([low, high]) => low <= least && most <= high);
}

class Specialiser {
  /** 0, 1 or `UNKNOWN` for each Boolean. */
  private readonly values: Int8Array;
  private readonly dropped: Uint8Array;
  /** By name index: the name without a prefix or a condition. */
  private readonly plainNames: readonly string[];
  private readonly contradictions: Term[] = [];
  private changed = true;

  constructor(
    private readonly model: Model,
    omitted: ReadonlySet<number>,
  ) {
    const { terms, constraints } = model;
    this.values = new Int8Array(terms.count).fill(UNKNOWN);
    for (const value of [false, true]) this.set(terms.booleanConstant(value), value);
    this.dropped = new Uint8Array(constraints.count).map((_, index) =>
      omitted.has(index) || isMark(constraints.name(index)) ? 1 : 0,
    );
    this.plainNames = constraints.names.map((name) => name.replace(/^fzn_/, "").replace(CONDITIONAL, ""));
  }

  set(term: Term, value: boolean): void {
    if (this.values[term] === Number(!value)) this.contradictions.push(term);
    if (this.values[term] !== UNKNOWN) return;
    this.values[term] = Number(value);
    this.changed = true;
  }

  /** Unit propagation, through the connectives that lie between a switch and its rule. */
  *propagate(): Task {
    while (this.changed) {
      this.changed = false;
      yield* this.forEach((constraint) => this.propagateOne(constraint));
    }
  }

  /** Drops what only defines a variable that nothing else mentions: all of a rule that is off, and the objective. */
  *dropUnused(kept: readonly Iterable<Term>[]): Task {
    const uses = new Int32Array(this.model.terms.count);
    /** The exclusive or of the constraints that mention a term, which tells the last one. */
    const users = uses.slice();
    const lonely: Term[] = [];
    const count = (constraint: number, change: number): void => {
      for (const term of termsOf(this.model, constraint)) {
        users[term] ^= constraint;
        if ((uses[term] += change) === 1) lonely.push(term);
      }
    };
    for (const terms of kept) for (const term of terms) uses[term] += 2;
    yield* this.forEach((constraint) => count(constraint, 1));
    for (let step = 1; lonely.length > 0; step++) {
      if (step % CONSTRAINTS_PER_PAUSE === 0) yield "paused";
      const term = lonely.pop()!;
      if (uses[term] !== 1 || this.values[term] !== UNKNOWN) continue;
      const constraint = users[term];
      if (term !== this.conditionOf(constraint) && !onlyDefines(this.model, constraint, term)) continue;
      this.dropped[constraint] = 1;
      count(constraint, -1);
    }
  }

  *result(): Task<Specialised> {
    const { terms, constraints: from, outputs } = this.model;
    const constraints = new ConstraintStore();
    const origins: number[] = [];
    const arrays = new Map<Argument, Argument>();
    const copy = (argument: Argument): Argument => {
      if (!isArray(argument))
        return this.values[argument] === UNKNOWN ? argument : terms.booleanConstant(this.values[argument] === 1);
      if (!arrays.has(argument)) arrays.set(argument, constraints.addArray(from.arrayTerms(argument).map(copy)));
      return arrays.get(argument)!;
    };
    yield* this.forEach((constraint) => {
      const name = from.name(constraint);
      const holds = CONDITIONAL.test(name) && this.values[this.conditionOf(constraint)!] === 1;
      const arity = from.arity(constraint) - (holds ? 1 : 0);
      const given = Array.from({ length: arity }, (_, index) => copy(from.argument(constraint, index)));
      constraints.add(holds ? name.replace(CONDITIONAL, "") : name, given);
      origins.push(constraint);
    });
    if (this.contradictions.length > 0) {
      constraints.add("bool_eq", [terms.booleanConstant(false), terms.booleanConstant(true)]);
      origins.push(-1);
    }
    return { terms, constraints, outputs, goal: { annotations: [] }, origins };
  }

  private *forEach(action: (constraint: number) => void): Task {
    for (let constraint = 0; constraint < this.dropped.length; constraint++) {
      if (this.dropped[constraint] === 0) action(constraint);
      if (constraint % CONSTRAINTS_PER_PAUSE === 0) yield "paused";
    }
  }

  /** The Boolean that a reified constraint or a connective ends in. */
  private conditionOf(constraint: number): Term | undefined {
    const { terms, constraints } = this.model;
    const name = constraints.name(constraint);
    const arity = constraints.arity(constraint);
    const isConnective = arity === 2 && (name === "array_bool_and" || name === "array_bool_or");
    if (!isConnective && !name.endsWith("_reif") && !name.endsWith("_imp")) return undefined;
    const last = constraints.argument(constraint, arity - 1);
    return !isArray(last) && terms.type(last) === TermType.Boolean ? last : undefined;
  }

  private propagateOne(constraint: number): void {
    const { constraints } = this.model;
    const condition = this.conditionOf(constraint);
    if (condition !== undefined && this.values[condition] !== 1) {
      if (this.values[condition] === 0 && constraints.name(constraint).endsWith("_imp")) this.dropped[constraint] = 1;
      return;
    }
    const name = this.plainNames[constraints.nameIndex(constraint)];
    const array = (index: number): Term[] =>
      Array.from(constraints.arrayTerms(constraints.argument(constraint, index)));
    if (name === "bool_clause") {
      this.propagateClause(constraint, array(0), array(1));
    } else if (name === "array_bool_or") {
      this.propagateClause(constraint, array(0), []);
    } else if (name === "array_bool_and") {
      for (const term of array(0)) this.set(term, true);
      this.dropped[constraint] = 1;
    }
  }

  private propagateClause(constraint: number, positives: readonly Term[], negatives: readonly Term[]): void {
    const { values } = this;
    if (!positives.some((term) => values[term] === 1) && !negatives.some((term) => values[term] === 0)) {
      const [openPositives, openNegatives] = [positives, negatives].map((side) =>
        side.filter((term) => values[term] === UNKNOWN),
      );
      if (openPositives.length + openNegatives.length !== 1) return;
      this.set(openPositives[0] ?? openNegatives[0], openPositives.length === 1);
    }
    this.dropped[constraint] = 1;
  }
}
