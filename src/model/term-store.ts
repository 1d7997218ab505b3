import { grown } from "../support/arrays.js";
import { type IntegerSet, intersection, rangeSet } from "../support/integer-set.js";

/** A variable or a constant: an index into the model's `TermStore`. */
export type Term = number;

export const enum TermType {
  Boolean,
  Integer,
  Set,
  /** Only while a file is read: the reader then scales floats to integers. */
  Float,
}

/** The variables and constants of a model, in columns because there may be millions. */
export class TermStore {
  count = 0;
  private types = new Uint8Array(64);
  private lowers = new Float64Array(64);
  private uppers = new Float64Array(64);
  /** Only the domains that are not one range. */
  private readonly sparseDomains = new Map<Term, IntegerSet>();
  /** Constants have no name. */
  private readonly names: (string | undefined)[] = [];
  private readonly integerConstants = new Map<number, Term>();
  private readonly floatConstants = new Map<number, Term>();
  private readonly setConstants = new Map<string, Term>();
  private readonly booleanConstants = [0, 1].map((value) => this.add(TermType.Boolean, undefined, value, value));

  /** A Boolean has the bounds 0 and 1, an unbounded integer infinite ones. A set's bounds are those of its members. */
  addVariable(type: TermType, name: string, lower: number, upper: number): Term {
    return this.add(type, name, lower, upper);
  }

  booleanConstant(value: boolean): Term {
    return this.booleanConstants[value ? 1 : 0];
  }

  integerConstant(value: number): Term {
    let term = this.integerConstants.get(value);
    if (term === undefined) {
      term = this.add(TermType.Integer, undefined, value + 0, value + 0);
      this.integerConstants.set(value, term);
    }
    return term;
  }

  floatConstant(value: number): Term {
    let term = this.floatConstants.get(value);
    if (term === undefined) {
      term = this.add(TermType.Float, undefined, value + 0, value + 0);
      this.floatConstants.set(value, term);
    }
    return term;
  }

  setConstant(members: IntegerSet): Term {
    const key = members.join(";");
    let term = this.setConstants.get(key);
    if (term === undefined) {
      term = this.add(TermType.Set, undefined, -Infinity, Infinity);
      this.restrict(term, members);
      this.setConstants.set(key, term);
    }
    return term;
  }

  /** Narrows a variable's domain, possibly to nothing. Constants are shared and must not be restricted. */
  restrict(term: Term, allowed: IntegerSet): void {
    const domain = intersection(this.domain(term), allowed);
    this.lowers[term] = domain.length > 0 ? domain[0][0] : 1;
    this.uppers[term] = domain.length > 0 ? domain[domain.length - 1][1] : 0;
    if (domain.length > 1) this.sparseDomains.set(term, domain);
    else this.sparseDomains.delete(term);
  }

  /** A store with the same terms, which can be restricted and added to without touching this one. */
  copy(): TermStore {
    return Object.assign(new TermStore(), {
      count: this.count,
      types: this.types.slice(),
      lowers: this.lowers.slice(),
      uppers: this.uppers.slice(),
      sparseDomains: new Map(this.sparseDomains),
      names: this.names.slice(),
      integerConstants: new Map(this.integerConstants),
      setConstants: new Map(this.setConstants),
    });
  }

  type(term: Term): TermType {
    return this.types[term];
  }

  name(term: Term): string | undefined {
    return this.names[term];
  }

  isConstant(term: Term): boolean {
    return this.names[term] === undefined;
  }

  /** Greater than `upper` when the domain is empty. */
  lower(term: Term): number {
    return this.lowers[term];
  }

  upper(term: Term): number {
    return this.uppers[term];
  }

  hasGaps(term: Term): boolean {
    return this.sparseDomains.has(term);
  }

  /** The values of an integer or a Boolean, the possible members of a set variable, or a set constant itself. */
  domain(term: Term): IntegerSet {
    return this.sparseDomains.get(term) ?? rangeSet(this.lowers[term], this.uppers[term]);
  }

  private add(type: TermType, name: string | undefined, lower: number, upper: number): Term {
    const term = this.count++;
    if (term === this.types.length) {
      this.types = grown(this.types, this.count);
      this.lowers = grown(this.lowers, this.count);
      this.uppers = grown(this.uppers, this.count);
    }
    this.types[term] = type;
    this.lowers[term] = lower;
    this.uppers[term] = upper;
    this.names.push(name);
    return term;
  }
}
