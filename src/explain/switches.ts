// Puts a switch on every rule of a model, in its source text: `rule` becomes `switch -> rule`. The compiler can then
// draw no conclusion from one rule about another. In FlatZinc of the unchanged model, rules have vanished into each
// other and into domains, and cannot be taken out again.
import { stringLiteral } from "../instance/values.js";
import { type DomainRule, domainRuleOf, mayRestrict } from "./declarations.js";
import type { Place } from "./explanation.js";
import { enumLine, membersLine } from "./marks.js";
import { type Located, PREFIX, type Program, type Source } from "./program.js";
import {
  callOf,
  type Declaration,
  declarationOf,
  isString,
  loopOf,
  loopVariables,
  operandsAround,
  operatorsIn,
  type Span,
  split,
  unbracketed,
} from "./syntax.js";

/**
 * A place in the source that makes switches. A switch is known by its *path*, which has a line for each switch round
 * it and one for itself: the site's index, the values of its names and those of its variables.
 */
export interface Site extends Place {
  /** A `call` or a `let` has other switches inside, and is on while one of those is. */
  readonly kind: "constraint" | "domain" | "definition" | "call" | "let";
  readonly text: string;
  readonly nameCount: number;
  readonly variables: readonly string[];
  /** It is made only under the option `declarations`. */
  readonly isLate?: boolean;
}

export interface SwitchOptions {
  /** One switch for each constraint item, where the parts of some would not compile. */
  readonly coarse: boolean;
  /** Leaves out all constraints but these, and makes rules of the decisions' domains and of partial definitions. */
  readonly declarations?: {
    /** By site: the paths of the switches wanted, or all of them. */
    readonly wanted: ReadonlyMap<number, readonly string[] | "all">;
    /** How far a decision may leave its domain. */
    readonly margin: number;
  };
}

interface Context {
  readonly source: Source;
  /** MiniZinc for the path of the switch round this one, with a line end. */
  readonly outer: string;
  /** Since that switch. */
  readonly variables: readonly string[];
  readonly names: readonly string[];
  /** An expression round this one that holds no other rule, and so is a better quote. */
  readonly whole?: Span;
}

const WEAKER_THAN_AND = ["<->", "->", "<-", "\\/", "xor"];
const STRETCH = /^(forced_shift_stretch|stretch(_(path|circuit)(_open|_after|_partition)?)?)$/;

/**
 * Edits the program, and gives its sites. Those of constraints have the same indices with and without `declarations`.
 */
export function addSwitches(program: Program, options: SwitchOptions): Site[] {
  return new Switcher(program, options).run();
}

class Switcher {
  private readonly sites: Site[] = [];
  /** The predicates that have a copy with switches. */
  private readonly copies = new Map<string, string>();

  constructor(
    private readonly program: Program,
    private readonly options: SwitchOptions,
  ) {}

  run(): Site[] {
    const { program, options } = this;
    const top = { outer: '""', variables: [], names: [] };
    for (const { source, span } of program.items("constraint")) {
      source.replace(span, this.constraintItem(span, { ...top, source }));
    }
    const { declarations } = program;
    const addDomain = (declaration: Declaration & Located, isDecision: boolean): void => {
      const { source, span } = declaration;
      const domain = this.domainRule(declaration, span, { ...top, source }, isDecision);
      if (domain) source.replace(...domain.change);
      if (domain) source.addItem(domain.item);
    };
    for (const each of declarations) if (program.definitions.has(each.name) && !options.coarse) addDomain(each, false);
    for (const declaration of options.declarations ? declarations : []) {
      if (!program.definitions.has(declaration.name)) addDomain(declaration, true);
      if (mayRestrict(program, declaration)) this.freeDefinition(declaration, { ...top, source: declaration.source });
    }
    return this.sites;
  }

  /** `constraint`, a name if there is one, and an expression. */
  private constraintItem(item: Span, context: Context): string {
    if (item[1].text !== "::") return `constraint ${this.rule(item.slice(1), context)}`;
    return `constraint ${this.rule(item.slice(3), { ...context, names: [...context.names, context.source.textOf([item[2]])] })}`;
  }

  /** An expression that must hold, with a switch on each part that can be taken away by itself. */
  private rule(written: Span, outerContext: Context): string {
    const { expression, names } = withoutAnnotations(written, outerContext.source);
    const context = { ...outerContext, names: [...outerContext.names, ...names] };
    const divided = this.options.coarse ? undefined : this.divide(expression, context);
    return divided === undefined ? this.leaf(written, expression, context) : `(${divided})`;
  }

  private divide(expression: Span, context: Context): string | undefined {
    const { source } = context;
    const each = (parts: readonly Span[], inner: Context): string =>
      source.rewritten(
        expression,
        parts.map((part) => [part, this.rule(part, inner)]),
      );
    const alone = { ...context, whole: context.whole ?? expression };
    const apart = { ...context, whole: undefined };

    const weaker = operatorsIn(expression, WEAKER_THAN_AND);
    if (weaker.length > 0) {
      const conclusion = expression.slice(weaker[0] + 1);
      const guardsLoop = expression[weaker[0]].text === "->" && loopOf(unbracketed(conclusion), "forall");
      return guardsLoop ? each([conclusion], alone) : undefined;
    }
    const ands = operatorsIn(expression, ["/\\"]);
    if (ands.length > 0) return each(operandsAround(expression, ands), apart);
    const loop = loopOf(expression, "forall");
    if (loop)
      return each([loop.body], { ...alone, variables: [...context.variables, ...loopVariables(loop.generators)] });
    if (expression.length === 1 && expression[0].text === "if") {
      const branches = branchesOf(expression[0].children!).filter((branch) => source.quote(branch) !== "true");
      return each(branches, branches.length > 1 ? apart : alone);
    }
    if (expression[0].text === "let") return this.letExpression(expression, context);
    const call = callOf(expression);
    if (call && /^(redundant|implied|symmetry_breaking)_constraint$/.test(call.name))
      return each(call.arguments, alone);
    return call && this.predicateCall(expression, call.name, context);
  }

  /** A local variable may be undefined for some values of others, so it has to go when the last rule on it does. */
  private letExpression(expression: Span, context: Context): string {
    const { source } = context;
    const items = split(expression[1].children!, ";", ",");
    const body = expression.slice(3);
    const inside = (inner: Context): string => {
      const local = { ...inner, whole: undefined };
      const changes = items.flatMap((item): [Span, string][] => {
        if (item[0].text === "constraint") return [[item, this.constraintItem(item, local)]];
        const declaration = declarationOf(item);
        const domain = declaration?.value && this.domainRule(declaration, item, local, false);
        return domain ? [[item, `${source.rewritten(item, [domain.change])}; ${domain.item}`]] : [];
      });
      const rest = changes.length > 0 ? local : { ...inner, whole: context.whole ?? expression };
      return source.rewritten(expression, [...changes, [body, this.rule(body, rest)]]);
    };
    const isFixed = !items.flat().some(({ text }) => ["var", "any", "constraint"].includes(text));
    if (isFixed) return inside(context);
    return this.switched({ kind: "let" }, expression, context, (path) =>
      inside({ source, outer: `${path} ++ "\\n"`, variables: [], names: [] }),
    );
  }

  /** Calls a copy of the user's predicate that has switches inside, if it is made of several rules. */
  private predicateCall(expression: Span, name: string, context: Context): string | undefined {
    const overloads = this.program.predicates.get(name);
    if (!overloads?.every(({ body }) => body) || !overloads.some(({ body }) => this.hasParts(body!))) return undefined;
    if (!this.copies.has(name)) {
      const copy = `${PREFIX}predicate${this.copies.size}`;
      this.copies.set(name, copy);
      for (const { source, parameters, body } of overloads) {
        const variables = split(parameters, ",").flatMap((parameter) => {
          const declaration = declarationOf(parameter);
          return declaration && declaration.indexSets.length === 0 && !isSet(declaration) ? [declaration.name] : [];
        });
        const rules = this.rule(body!, { source, outer: `${PREFIX}outer`, variables, names: [] });
        source.addItem(`predicate ${copy}(string: ${PREFIX}outer, ${source.textOf(parameters)}) = ${rules}`);
      }
    }
    const given = context.source.textOf(expression[1].children!);
    return this.switched({ kind: "call" }, expression, context, (path) => {
      return `${this.copies.get(name)}(${path} ++ "\\n", ${given})`;
    });
  }

  private hasParts(span: Span): boolean {
    return span.some(
      ({ text, children }) =>
        ["forall", "/\\"].includes(text) ||
        STRETCH.test(text) ||
        this.program.predicates.has(text) ||
        (children !== undefined && this.hasParts(children)),
    );
  }

  private leaf(written: Span, expression: Span, context: Context): string {
    const { source } = context;
    const call = callOf(expression);
    const isStretch = call && STRETCH.test(call.name) && !this.program.predicates.has(call.name);
    return this.switched({ kind: "constraint" }, expression, context, (path) => {
      if (!isStretch) return source.textOf(written);
      const sequence = source.textOf(
        call.arguments.at(call.name === "stretch" ? -1 : call.name.includes("_after") ? 1 : 0)!,
      );
      const lines = [
        '"sequence"',
        `${PREFIX}type(${sequence})`,
        enumLine(sequence),
        membersLine(`index_set(${sequence})`),
        path,
      ];
      const label = lines.join(' ++ "\\n" ++ ');
      return `${PREFIX}note(${label}) /\\ ${source.textOf(written)}`;
    });
  }

  /** The change that frees a variable of its domain, and an item that puts the domain back under switches. */
  private domainRule(
    declaration: Declaration,
    item: Span,
    context: Context,
    isDecision: boolean,
  ): { change: DomainRule["change"]; item: string } | undefined {
    const margin = isDecision ? this.options.declarations!.margin : Infinity;
    const domain = domainRuleOf(this.program, context.source, declaration, margin);
    if (!domain) return undefined;
    const rule = this.switched(
      { kind: "domain", isLate: isDecision, variables: [...context.variables, ...domain.labels] },
      item.slice(0, declaration.type.length + 2),
      { ...context, variables: [...context.variables, ...domain.indices] },
      () => domain.rule,
    );
    return { change: domain.change, item: `constraint ${domain.forEach(rule)}` };
  }

  private freeDefinition({ source, span, name, value, indexSets }: Declaration & Located, context: Context): void {
    const sides = [name, `(${source.textOf(value!)})`].map((side) =>
      indexSets.length > 0 ? `array1d(${side})` : side,
    );
    source.replace(span.slice(-value!.length - 1), "");
    source.addItem(
      `constraint ${this.switched({ kind: "definition", isLate: true }, span, context, () => sides.join(" = "))}`,
    );
  }

  /** Adds a site, and gives `switch -> body`. */
  private switched(
    fields: Pick<Site, "kind"> & Partial<Site>,
    expression: Span,
    { source, outer, variables, names, whole }: Context,
    body: (path: string) => string,
  ): string {
    const text = source.quote(whole ?? expression);
    const site = { ...source.placeOf(whole ?? expression), text, variables, nameCount: names.length, ...fields };
    const index = this.sites.push(site) - 1;
    const path = `${PREFIX}path${index}`;
    const values = [...names, ...variables].map((value) => ` ++ "\\t" ++ show(${value})`);
    // Also where it is not wanted, so that the sites inside keep their indices.
    const implication = `${PREFIX}switch(${path}) -> (${body(path)})`;
    const wanted = this.options.declarations && !site.isLate ? this.options.declarations.wanted.get(index) : "all";
    if (wanted === undefined) return "true";
    const guarded =
      wanted === "all"
        ? implication
        : `if exists(${PREFIX}v in [${wanted.map(stringLiteral).join(", ")}])(${PREFIX}v = ${path}) then ${implication} else true endif`;
    return `(let { string: ${path} = ${outer} ++ "${index}"${values.join("")} } in ${guarded})`;
  }
}

function isSet({ element }: Declaration): boolean {
  return element.some(({ text }) => text === "set");
}

/** The parts of `if … then … elseif … then … else … endif` that are not conditions. */
function branchesOf(inside: Span): Span[] {
  const keywords = inside.flatMap(({ text }, index) => (["then", "elseif", "else"].includes(text) ? [index] : []));
  return operandsAround(inside, keywords).filter(
    (_, index) => index > 0 && inside[keywords[index - 1]].text !== "elseif",
  );
}

/**
 * Strips brackets, and annotations that belong to the whole expression. Gives the names among those, outermost first.
 */
function withoutAnnotations(written: Span, source: Source): { expression: Span; names: string[] } {
  const expression = unbracketed(written);
  const [first, ...annotations] = operandsAround(expression, operatorsIn(expression, ["::"]));
  const isAtom = (span: Span): boolean => span.slice(1).every(({ text }) => text === "(" || text === "[");
  if (annotations.length === 0 || ![first, ...annotations].every(isAtom)) return { expression, names: [] };
  const names = annotations.flatMap((annotation) => {
    if (isString(annotation[0])) return [source.textOf(annotation)];
    const call = callOf(annotation);
    return call && /^(mzn_)?(constraint|expression)_name$/.test(call.name) ? [source.textOf(call.arguments[0])] : [];
  });
  const inner = withoutAnnotations(first, source);
  return { expression: inner.expression, names: [...names, ...inner.names] };
}
