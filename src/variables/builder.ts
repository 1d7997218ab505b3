import { FALSE, type Literal } from "../engine/literal.js";
import type { PostingContext } from "../engine/propagator.js";
import { type IntegerSet, membersOf, rangeSet, sizeOf } from "../support/integer-set.js";
import { BinaryVariable } from "./binary-variable.js";
import * as gates from "./gates.js";
import type { IntegerVariable } from "./integer-variable.js";
import { PlainVariable } from "./plain-variable.js";

export interface BuildOptions {
  readonly stretch: "native" | "regular";
}

/** What a constraint is posted through. Posting happens at the root; a contradiction sets `context.refuted` quietly. */
export class Builder {
  /** Counters that `-s` prints. */
  readonly statistics: Record<string, number> = {};
  private readonly services = new Map<unknown, unknown>();

  constructor(
    readonly context: PostingContext,
    readonly options: BuildOptions = { stretch: "native" },
  ) {}

  newLiteral(): Literal {
    return this.context.newLiteral();
  }

  /** The domain must lie within ±(2^53 − 1). */
  newInteger(domain: IntegerSet): IntegerVariable {
    const size = sizeOf(domain);
    if (size === 0) this.clause([FALSE]);
    if (size !== 2) return new PlainVariable(this.context, size === 0 ? rangeSet(0, 0) : domain);
    const [low, high] = membersOf(domain);
    return new BinaryVariable(this.context, this.newLiteral(), low, high);
  }

  constant(value: number): IntegerVariable {
    return new PlainVariable(this.context, rangeSet(value, value));
  }

  /** 1 if the literal holds, else 0. */
  indicator(literal: Literal): IntegerVariable {
    if (!this.context.isUnassigned(literal)) return this.constant(this.context.isTrue(literal) ? 1 : 0);
    return new BinaryVariable(this.context, literal);
  }

  clause(literals: readonly Literal[]): void {
    this.context.addClause(literals);
  }

  equate(left: Literal, right: Literal): void {
    gates.equate(this.context, left, right);
  }

  anyOf(literals: readonly Literal[]): Literal {
    return gates.anyOf(this.context, literals);
  }

  allOf(literals: readonly Literal[]): Literal {
    return gates.allOf(this.context, literals);
  }

  differ(left: Literal, right: Literal): Literal {
    return gates.differ(this.context, left, right);
  }

  count(statistic: string, amount: number = 1): void {
    this.statistics[statistic] = (this.statistics[statistic] ?? 0) + amount;
  }

  /** This builder's one instance of a class, through which constraints share structure with each other and search. */
  shared<Service>(create: new (builder: Builder) => Service): Service {
    if (!this.services.has(create)) this.services.set(create, new create(this));
    return this.services.get(create) as Service;
  }
}
