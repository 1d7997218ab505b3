import { isArray } from "../model/constraint-store.js";
import type { Annotation } from "../model/model.js";
import { type Term, TermType } from "../model/term-store.js";
import { IntegerList } from "../support/arrays.js";
import { InputError } from "../support/input-error.js";
import { rangeSet, union } from "../support/integer-set.js";
import { Limit, pastLimit } from "./limits.js";
import { Meaning } from "./name-table.js";
import type { ParsedModel } from "./parsed-model.js";
import type { SetLiteral } from "./set-literal.js";
import { boundOf, positionOf, type Token } from "./token.js";
import type { TokenWindow } from "./token-window.js";

/**
 * What an expression stands for: a term, the negative handle of an array of terms, or an *extra*. Extras are what
 * only annotations and sets of floats can hold, and are numbered from `Extra.First`.
 */
export type Value = number;

const enum Extra {
  First = 0x2000_0000,
}

export function isExtra(value: Value): boolean {
  return value >= Extra.First;
}

export function isTerm(value: Value): boolean {
  return !isArray(value) && !isExtra(value);
}

/** Evaluates expressions as the parser reads them. */
export class ValueStack {
  private readonly stack = new IntegerList();
  /** The height of the stack at each open bracket or call. */
  private readonly marks = new IntegerList();
  private readonly openCalls: string[] = [];
  private readonly extras: Annotation[] = [];
  private readonly copies = new Map<Value, Int32Array>();

  constructor(
    private readonly model: ParsedModel,
    private readonly window: TokenWindow,
  ) {}

  pop(): Value {
    return this.stack.pop();
  }

  pushName(identifier: Token): void {
    this.push(this.resolve(identifier));
  }

  /** In an annotation, a name that is not declared stands for itself. */
  pushNameOrAtom(identifier: Token): void {
    if (this.window.names.meaning(identifier.name) !== Meaning.None) this.pushName(identifier);
    else this.pushExtra({ kind: "call", name: this.window.text(identifier), arguments: [] });
  }

  pushElement(identifier: Token, index: Token): void {
    const array = this.resolve(identifier);
    const length = this.lengthOf(array);
    if (length === undefined) throw this.window.errorAbout(identifier, "is not an array");
    if (index.value < 1 || index.value > length) {
      throw this.window.errorAbout(identifier, `has no index ${index.value}: its indices are 1..${length}`);
    }
    if (isArray(array)) return this.push(this.model.constraints.arrayTerm(array, index.value - 1));
    const element = this.itemsOf(array)![index.value - 1];
    if (element.kind === "term") this.push(element.term);
    else this.pushExtra(element);
  }

  pushBoolean(value: boolean): void {
    this.push(this.model.terms.booleanConstant(value));
  }

  pushInteger(integer: Token): void {
    this.pushConstant(this.model.terms.integerConstant(integer.value));
  }

  pushRange(low: Token, high: Token): void {
    this.pushConstant(this.model.terms.setConstant(rangeSet(boundOf(low), boundOf(high))));
  }

  pushSet(set: SetLiteral): void {
    if (set.holdsFloats) this.pushFloatSet();
    else this.pushConstant(this.model.terms.setConstant(set.members()));
  }

  /** Adds the members of `set` to the set on top of the stack. */
  unite(set: SetLiteral): void {
    const { terms } = this.model;
    const left = this.pop();
    if (!isTerm(left) || terms.type(left) !== TermType.Set || set.holdsFloats) {
      throw new InputError("union needs two sets of integers", positionOf(this.window.LT(-1)));
    }
    this.pushConstant(terms.setConstant(union(terms.domain(left), set.members())));
  }

  pushFloat(float: Token): void {
    if (!Number.isFinite(float.value)) throw this.window.errorAbout(float, "is too large for a float");
    if (this.openCalls.length > 0) this.pushExtra({ kind: "float", value: float.value });
    else this.pushConstant(this.model.terms.floatConstant(float.value));
  }

  /** Nothing can use the members, so they are not kept. */
  pushFloatSet(): void {
    this.pushExtra({ kind: "float", value: NaN });
  }

  pushString(string: Token): void {
    const escapes: Record<string, string> = { n: "\n", t: "\t" };
    const contents = this.window.text(string).slice(1, -1);
    this.pushText(contents.replace(/\\(.)/g, (_, escaped: string) => escapes[escaped] ?? escaped));
  }

  pushText(value: string): void {
    this.pushExtra({ kind: "string", value });
  }

  open(): void {
    this.marks.push(this.stack.length);
  }

  closeArray(): void {
    const { items, length } = this.stack;
    const mark = this.marks.pop();
    let index = mark;
    while (index < length && isTerm(items[index])) index++;
    if (index < length) return this.pushExtra({ kind: "list", items: this.popAnnotations(mark) });
    this.stack.length = mark;
    this.push(this.model.constraints.addArray(mark === 0 ? items : items.subarray(mark), length - mark));
  }

  openCall(identifier: Token): void {
    this.openCalls.push(this.window.text(identifier));
    this.open();
  }

  /** JSON may give the name last. */
  closeCall(lateName?: string): void {
    const name = this.openCalls.pop()!;
    this.pushExtra({ kind: "call", name: lateName ?? name, arguments: this.popAnnotations(this.marks.pop()) });
  }

  /** The length of an array of any kind; absent for a scalar. */
  lengthOf(value: Value): number | undefined {
    return isArray(value) ? this.model.constraints.arrayLength(value) : this.itemsOf(value)?.length;
  }

  toAnnotation(value: Value): Annotation {
    if (isExtra(value)) return this.extras[value - Extra.First];
    return isArray(value) ? { kind: "terms", terms: this.copyOf(value) } : { kind: "term", term: value };
  }

  /** The terms of an array, copied once however often it is mentioned. */
  copyOf(array: Value): Int32Array {
    let terms = this.copies.get(array);
    if (!terms) this.copies.set(array, (terms = this.model.constraints.arrayTerms(array).slice()));
    return terms;
  }

  private itemsOf(value: Value): readonly Annotation[] | undefined {
    const extra = isExtra(value) ? this.toAnnotation(value) : undefined;
    return extra?.kind === "list" ? extra.items : undefined;
  }

  private popAnnotations(mark: number): Annotation[] {
    const values = this.stack.items.subarray(mark, this.stack.length);
    this.stack.length = mark;
    return Array.from(values, (value) => this.toAnnotation(value));
  }

  private resolve(identifier: Token): Value {
    const value = this.window.names.meaning(identifier.name);
    if (value === Meaning.None) throw this.window.errorAbout(identifier, "is not declared");
    return value;
  }

  private pushConstant(term: Term): void {
    this.model.terms.checkSize(this.window.LT(-1), 0);
    this.push(term);
  }

  private pushExtra(extra: Annotation): void {
    if (this.extras.length === Limit.Extras) throw pastLimit(Limit.Extras, "annotations", this.window.LT(-1));
    this.push(Extra.First + this.extras.push(extra) - 1);
  }

  private push(value: Value): void {
    if (this.stack.length === Limit.ArrayLength)
      throw pastLimit(Limit.ArrayLength, "elements in an array", this.window.LT(-1));
    this.stack.push(value);
  }
}
