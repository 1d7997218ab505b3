// FlatZinc-JSON, after the specification in the MiniZinc handbook (docs/en/fzn-spec.rst). It drives the builders of
// the text form, which make the checks and keep the limits.
import { type Term, TermType } from "../../model/term-store.js";
import { InputError } from "../../support/input-error.js";
import { contains } from "../../support/integer-set.js";
import { DeclarationBuilder } from "../declaration-builder.js";
import { ConstraintBuilder, GoalBuilder } from "../item-builders.js";
import { ParsedModel } from "../parsed-model.js";
import type { Bookmark } from "../scanner.js";
import { SetLiteral } from "../set-literal.js";
import { positionOf, Token, TokenType } from "../token.js";
import { TokenWindow } from "../token-window.js";
import { isExtra, ValueStack } from "../value-stack.js";
import { JsonWindow } from "./json-window.js";

/** In the order in which they must be read, whatever their order in the file. */
const SECTIONS = ["variables", "arrays", "constraints", "output", "solve"] as const;
type Section = (typeof SECTIONS)[number];

const TYPES = new Map([
  ["bool", TermType.Boolean],
  ["int", TermType.Integer],
  ["set of int", TermType.Set],
  ["float", TermType.Float],
]);
const METHODS = new Map([
  ["satisfy", null],
  ["minimize", "minimize"],
  ["maximize", "maximize"],
] as const);
/** By `TermType`. */
const EQUATIONS = ["bool_eq", "int_eq", "set_eq", "float_eq"];

/** The ends of ranges that are not numbers. */
const BOUNDS = new Map([
  [TokenType.False, 0],
  [TokenType.True, 1],
  [TokenType.MinusInfinity, -Infinity],
  [TokenType.PlusInfinity, Infinity],
]);

/** Pauses after each variable, array and constraint, with the offset that it has reached. */
type Reading<Result = void> = Generator<number, Result>;

/** The text form too may start with a brace, but then with a set of numbers. */
export function isJson(bytes: Uint8Array): boolean {
  const window = new TokenWindow(bytes);
  const next = (): TokenType => (window.consume(), window.LA());
  if (next() !== TokenType.OpenBrace) return false;
  return next() === TokenType.String || (window.LA() === TokenType.CloseBrace && next() !== TokenType.Colon);
}

export class JsonReader {
  private readonly window: JsonWindow;
  private readonly model: ParsedModel;
  private readonly set = new SetLiteral();
  private readonly values: ValueStack;
  private readonly declarations: DeclarationBuilder;
  private readonly constraints: ConstraintBuilder;
  /** The name of the variable or array that is being read. */
  private readonly name = new Token();
  /** A right-hand side may name a later variable, so each waits until all are declared. */
  private readonly definitions: { readonly variable: Term; readonly value: Bookmark }[] = [];

  constructor(bytes: Uint8Array) {
    const window = (this.window = new JsonWindow(bytes));
    this.model = new ParsedModel(window.names);
    this.values = new ValueStack(this.model, window);
    this.declarations = new DeclarationBuilder(this.model, window, this.values, this.set);
    this.constraints = new ConstraintBuilder(this.model, window, this.values);
  }

  *read(): Reading<ParsedModel> {
    const { window } = this;
    window.consume();
    const start = positionOf(window.next);
    const postponed = new Map<string, Bookmark>();
    let done = 0;
    for (let more = window.openObject(); more; more = window.continueObject()) {
      const token = window.takeKey();
      const key = window.text(token);
      const index = SECTIONS.indexOf(key as Section);
      if (postponed.has(key) || (index >= 0 && index < done)) throw window.errorAbout(token, "is given twice");
      if (index === done) yield* this.readSection(SECTIONS[done++]);
      else if (index >= 0) postponed.set(key, window.postpone());
      else if (key === "version") this.readVersion();
      else window.skipValue();
    }
    if (window.LA() !== TokenType.EndOfFile) window.refuse("the end of the file");
    for (const section of SECTIONS.slice(done)) {
      const hint = done === 0 ? `; if this is data, give it to "ts-stretch solve" after its model` : "";
      if (!postponed.has(section)) throw new InputError(`FlatZinc in JSON needs "${section}"${hint}`, start);
      window.seek(postponed.get(section)!);
      yield* this.readSection(section);
    }
    return this.model;
  }

  private readVersion(): void {
    const { window } = this;
    const version = window.take(TokenType.String, "a version in double quotes");
    if (!/^1(\.|$)/.test(window.text(version))) throw window.errorAbout(version, "is an unknown version; 1.0 is read");
  }

  private *readSection(section: Section): Reading {
    const { window } = this;
    if (section === "solve") return this.readGoal();
    if (section === "constraints" || section === "output") {
      for (let more = window.openList(); more; more = window.continueList()) {
        if (section === "output") this.declarations.output(window.takeName());
        else this.readConstraint();
        yield window.next.start;
      }
      return;
    }
    for (let more = window.openObject(); more; more = window.continueObject()) {
      this.name.remember(window.takeKey());
      this.declarations.begin();
      this.declarations.setName(this.name);
      if (section === "variables") this.readVariable();
      else this.readArray();
      yield window.next.start;
    }
    if (section === "variables") this.readDefinitions();
  }

  private readVariable(): void {
    const { window, declarations, set, name } = this;
    let [type, hasDomain] = [TermType.Integer, false];
    let value: Bookmark | undefined;
    window.readObject(["type"], (key) => {
      if (key === "type") type = this.readChoice(TYPES);
      else if (key === "domain") this.readRanges();
      else if (key === "rhs") value = window.postpone();
      else return false;
      hasDomain ||= key === "domain";
      return true;
    });
    if (hasDomain && type === TermType.Float) set.holdsFloats = true;
    else if (hasDomain && set.holdsFloats) throw window.errorAbout(name, "is not a float, but its domain has floats");
    declarations.setVariable();
    if (hasDomain && type !== TermType.Boolean) declarations.setDomain(type);
    else declarations.setType(type);
    declarations.end();
    const variable = window.names.meaning(name.name);
    if (value) this.definitions.push({ variable, value });
    for (const truth of hasDomain && type === TermType.Boolean ? [false, true] : []) {
      if (!contains(set.members(), Number(truth)))
        this.equate(variable, this.model.terms.booleanConstant(!truth), name);
    }
  }

  private readDefinitions(): void {
    const { window, values } = this;
    const end = { ...window.next };
    for (const { variable, value } of this.definitions) {
      window.seek(value);
      this.readLiteral(false);
      const term = values.pop();
      if (isExtra(term)) throw new InputError("no variable can have this value", positionOf(value));
      this.equate(variable, term, value);
    }
    window.seek(end);
  }

  private equate(variable: Term, value: Term, { line, column }: Bookmark): void {
    const { terms, constraints } = this.model;
    constraints.add(EQUATIONS[terms.type(variable)], [variable, value], line, column);
  }

  private readArray(): void {
    this.window.readObject(["a"], (key) => {
      if (key === "a") this.readList(false);
      return key === "a";
    });
    this.declarations.endUntypedArray();
  }

  private readConstraint(): void {
    const { window, constraints, name } = this;
    let count = 0;
    // The arguments wait on the stack, as the name may come after them.
    window.readObject(["id", "args"], (key) => {
      if (key === "id") name.remember(window.takeName());
      else if (key !== "args") return false;
      else for (let more = window.openList(); more; more = window.continueList(), count++) this.readArgument(false);
      return true;
    });
    constraints.begin(name);
    constraints.addArguments(count);
    constraints.end();
  }

  private readGoal(): void {
    const { window, values } = this;
    const goal = new GoalBuilder(this.model, window, values);
    const start = positionOf(window.next);
    goal.begin(window.next);
    let direction: "minimize" | "maximize" | undefined;
    let objective: Bookmark | undefined;
    window.readObject(["method"], (key) => {
      if (key === "method") direction = this.readChoice(METHODS) ?? undefined;
      else if (key === "objective") objective = window.postpone();
      else if (key !== "ann") return false;
      else
        for (let more = window.openList(); more; more = window.continueList()) {
          this.readLiteral(true);
          goal.addAnnotation();
        }
      return true;
    });
    if (!direction) return;
    if (!objective) throw new InputError(`"${direction}" needs an "objective"`, start);
    const end = { ...window.next };
    window.seek(objective);
    this.readLiteral(false);
    goal.setObjective(direction);
    window.seek(end);
  }

  private readChoice<Choice>(choices: ReadonlyMap<string, Choice>): Choice {
    const { window } = this;
    const choice = window.LA() === TokenType.String ? choices.get(window.text(window.next)) : undefined;
    if (choice === undefined) window.refuse(`one of "${[...choices.keys()].join('", "')}"`);
    window.consume();
    return choice as Choice;
  }

  /** This and the next two leave one value on the stack. */
  private readArgument(isAnnotation: boolean): void {
    if (this.window.LA() === TokenType.OpenBracket) this.readList(isAnnotation);
    else this.readLiteral(isAnnotation);
  }

  private readList(isAnnotation: boolean): void {
    const { window, values } = this;
    values.open();
    for (let more = window.openList(); more; more = window.continueList()) {
      if (isAnnotation) this.readArgument(true);
      else this.readLiteral(false);
    }
    values.closeArray();
  }

  private readLiteral(isAnnotation: boolean): void {
    const { window, values } = this;
    const token = window.next;
    if (token.type === TokenType.OpenBrace) return this.readCompound(isAnnotation);
    if (token.type === TokenType.String)
      return isAnnotation ? values.pushNameOrAtom(window.takeName()) : values.pushName(window.takeName());
    const isNumber = token.type === TokenType.Integer || token.type === TokenType.Float;
    if (!isNumber && token.type !== TokenType.True && token.type !== TokenType.False) window.refuse("a value");
    window.consume();
    // To JSON, 3.0 is 3. A whole number passes for a float wherever one is wanted.
    if (isNumber && Number.isSafeInteger(token.value)) values.pushInteger(token);
    else if (isNumber) values.pushFloat(token);
    else values.pushBoolean(token.type === TokenType.True);
  }

  /** A set, a string or, in an annotation, a call. */
  private readCompound(isAnnotation: boolean): void {
    const { window, values } = this;
    const start = positionOf(window.next);
    const given: string[] = [];
    let callName = "";
    window.readObject([], (key) => {
      if (key === "set") {
        this.readRanges();
        values.pushSet(this.set);
      } else if (key === "string") {
        values.pushText(window.text(window.take(TokenType.String, "a string")));
      } else if (key === "id" && isAnnotation) {
        callName = window.text(window.takeName());
      } else if (key === "args" && isAnnotation) {
        values.openCall(window.next);
        for (let more = window.openList(); more; more = window.continueList()) this.readArgument(true);
      } else {
        return false;
      }
      return given.push(key) > 0;
    });
    const form = given.sort().join();
    if (form === "args,id") values.closeCall(callName);
    else if (form !== "set" && form !== "string")
      throw new InputError(`this object needs "set" or "string"${isAnnotation ? ', or "id" and "args"' : ""}`, start);
  }

  private readRanges(): void {
    const { window, set } = this;
    set.clear();
    for (let more = window.openList(); more; more = window.continueList()) {
      window.take(TokenType.OpenBracket, "a range such as [1, 3]");
      const low = this.readBound();
      window.take(TokenType.Comma, "','");
      const high = this.readBound();
      set.addRun(low, high, window.take(TokenType.CloseBracket, "']'"));
    }
  }

  private readBound(): number {
    const { window } = this;
    const { type, value } = window.next;
    const bound = type === TokenType.Integer || type === TokenType.Float ? value : BOUNDS.get(type);
    if (bound === undefined) return window.refuse("a number");
    this.set.holdsFloats ||= type === TokenType.Float && !Number.isSafeInteger(value);
    window.consume();
    return bound;
  }
}
