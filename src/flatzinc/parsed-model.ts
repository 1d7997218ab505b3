import { Model } from "../model/model.js";
import { type Term, TermStore, type TermType } from "../model/term-store.js";
import { IntegerList } from "../support/integer-list.js";
import type { Name, NameTable } from "./name-table.js";

/** Spells a variable's name only when asked, as few ever are: a string for each would slow reading by a third. */
class DeclaredTerms extends TermStore {
  /** 0 for a term without a declaration. */
  private readonly declaredNames = new IntegerList();

  constructor(private readonly table: NameTable) {
    super();
  }

  declare(type: TermType, name: Name, lower: number, upper: number): Term {
    while (this.declaredNames.length < this.count) this.declaredNames.push(0);
    this.declaredNames.push(name);
    return this.addVariable(type, "", lower, upper);
  }

  override name(term: Term): string | undefined {
    const name = term < this.declaredNames.length ? this.declaredNames.items[term] : 0;
    return name === 0 ? super.name(term) : this.table.spelling(name);
  }
}

export class ParsedModel extends Model {
  override readonly terms: DeclaredTerms;

  constructor(names: NameTable) {
    super();
    this.terms = new DeclaredTerms(names);
  }
}
