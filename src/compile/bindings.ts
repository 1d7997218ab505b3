import { FALSE, type Literal, NO_LITERAL, not, TRUE } from "../engine/literal.js";
import type { Assignment, Model } from "../model/model.js";
import { type Term, TermType } from "../model/term-store.js";
import { filled, type Packed } from "../support/arrays.js";
import { InputError } from "../support/input-error.js";
import { type IntegerSet, rangeSet } from "../support/integer-set.js";
import type { Builder } from "../variables/builder.js";
import type { IntegerVariable } from "../variables/integer-variable.js";
import { SetVariable } from "../variables/set-variable.js";

/**
 * What each term of the model is in the solver. A term is bound when it is first asked for: by `resolve`, if that
 * finds an alias for it, or else to a new variable.
 */
export class Bindings {
  private readonly literals: Packed<Literal>;
  private readonly integers: (IntegerVariable | undefined)[];
  private readonly sets = new Map<Term, SetVariable>();
  /** Variables with the same bounds share one domain. */
  private lastRange: IntegerSet = rangeSet(0, 0);

  constructor(
    private readonly model: Model,
    private readonly builder: Builder,
    /** Finite domains for the variables that were declared without. */
    private readonly inferred: ReadonlyMap<Term, IntegerSet>,
    private readonly resolve: (term: Term) => void,
  ) {
    this.literals = filled(model.terms.count, NO_LITERAL);
    this.integers = new Array<IntegerVariable | undefined>(model.terms.count);
  }

  isBound(term: Term): boolean {
    return this.literals[term] !== NO_LITERAL || this.integers[term] !== undefined;
  }

  /** Binds an unbound Boolean or integer to an alias, which takes on the term's domain. */
  bind(term: Term, alias: Literal | IntegerVariable): void {
    const { terms } = this.model;
    if (typeof alias === "number") {
      this.literals[term] = alias;
      if (terms.upper(term) < 1) this.builder.clause([not(alias)]);
      if (terms.lower(term) > 0) this.builder.clause([alias]);
    } else {
      this.integers[term] = alias;
      const within = !terms.hasGaps(term) && alias.minimum >= terms.lower(term) && alias.maximum <= terms.upper(term);
      if (!within) alias.restrict(terms.domain(term));
    }
  }

  literal(term: Term): Literal {
    if (this.literals[term] === NO_LITERAL) this.resolve(term);
    if (this.literals[term] === NO_LITERAL) {
      const { terms } = this.model;
      const fixed = terms.lower(term) === terms.upper(term);
      this.bind(term, fixed ? (terms.lower(term) === 1 ? TRUE : FALSE) : this.builder.newLiteral());
    }
    return this.literals[term];
  }

  /** A Boolean is given as 0 or 1. */
  integer(term: Term): IntegerVariable {
    const { terms } = this.model;
    if (terms.type(term) === TermType.Boolean)
      return (this.integers[term] ??= this.builder.indicator(this.literal(term)));
    if (this.integers[term] === undefined) this.resolve(term);
    return (this.integers[term] ??= this.builder.newInteger(this.domain(term)));
  }

  set(term: Term): SetVariable {
    let set = this.sets.get(term);
    if (!set) {
      const { terms } = this.model;
      try {
        set = new SetVariable(this.builder.context, this.domain(term), terms.isConstant(term));
      } catch (error) {
        if (!(error instanceof InputError) || terms.isConstant(term)) throw error;
        throw new InputError(`${terms.name(term)}: ${error.message}`);
      }
      this.sets.set(term, set);
    }
    return set;
  }

  domain(term: Term): IntegerSet {
    const { terms } = this.model;
    const lower = terms.lower(term);
    const upper = terms.upper(term);
    if (terms.hasGaps(term) || lower > upper || !Number.isFinite(upper - lower)) {
      return this.inferred.get(term) ?? terms.domain(term);
    }
    if (this.lastRange[0][0] !== lower || this.lastRange[0][1] !== upper) this.lastRange = rangeSet(lower, upper);
    return this.lastRange;
  }

  /** Reads the engine's current state. A variable that nothing mentions takes its least value. */
  readonly assignment: Assignment = {
    integer: (term) => {
      const literal = this.literals[term];
      if (literal !== NO_LITERAL) return this.builder.context.isTrue(literal) ? 1 : 0;
      return this.integers[term]?.lower() ?? this.domain(term)[0][0];
    },
    set: (term) =>
      this.model.terms.isConstant(term) ? this.model.terms.domain(term) : (this.sets.get(term)?.value() ?? []),
  };
}
