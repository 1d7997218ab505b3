import { Model, type Output } from "../model/model.js";
import { type Term, TermStore, TermType } from "../model/term-store.js";
import { IntegerList } from "../support/arrays.js";
import type { Position } from "../support/input-error.js";
import type { IntegerSet } from "../support/integer-set.js";
import { isFloatConstraint } from "./decimals/float-constraints.js";
import { type Instrumentation, scaleFloats } from "./decimals/scaling.js";
import { Limit, pastLimit } from "./limits.js";
import type { Name, NameTable } from "./name-table.js";

/**
 * Keeps count of what the reader limits, and spells a variable's name only when asked, as few ever are: a string for
 * each would slow reading by a third.
 */
class DeclaredTerms extends TermStore {
  /** 0 for a term without a declaration. */
  private readonly declaredNames = new IntegerList();
  private variableCount = 0;
  private runCount = 0;
  hasFloats = false;

  constructor(private readonly table: NameTable) {
    super();
  }

  declare(type: TermType, name: Name, lower: number, upper: number): Term {
    while (this.declaredNames.length < this.count) this.declaredNames.push(0);
    this.declaredNames.push(name);
    this.variableCount++;
    if (type === TermType.Float) this.hasFloats = true;
    return this.addVariable(type, "", lower, upper);
  }

  override floatConstant(value: number): Term {
    this.hasFloats = true;
    return super.floatConstant(value);
  }

  /** Refuses a model that has grown too large, or will with `moreVariables`. */
  checkSize(position: Position, moreVariables: number): void {
    if (this.variableCount + moreVariables > Limit.Variables) throw pastLimit(Limit.Variables, "variables", position);
    if (this.count - this.variableCount > Limit.Constants)
      throw pastLimit(Limit.Constants, "distinct constants", position);
    if (this.runCount > Limit.Runs) throw pastLimit(Limit.Runs, "runs in all sets and domains with gaps", position);
  }

  override restrict(term: Term, allowed: IntegerSet): void {
    const runs = Math.max(allowed.length, this.hasGaps(term) ? this.domain(term).length : 0);
    if (runs > 1) this.runCount += runs;
    super.restrict(term, allowed);
  }

  override name(term: Term): string | undefined {
    const name = term < this.declaredNames.length ? this.declaredNames.items[term] : 0;
    return name === 0 ? super.name(term) : this.table.spelling(name);
  }
}

export class ParsedModel extends Model {
  override readonly terms: DeclaredTerms;
  /** Where each float variable is declared, and the arrays of them. */
  readonly floats = { positions: new Map<Term, Position>(), arrays: [] as Output[] };

  constructor(names: NameTable) {
    super();
    this.terms = new DeclaredTerms(names);
  }

  /** The model for the solver, which has no floats. */
  finished(instrumentation?: Instrumentation): Model {
    const isScaled = this.terms.hasFloats || this.constraints.names.some(isFloatConstraint);
    return isScaled ? scaleFloats(this, this.floats, instrumentation) : this;
  }
}
