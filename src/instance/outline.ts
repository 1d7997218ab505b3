// What a model declares, read from its text. MiniZinc can list names and basic types, but not which set indexes an
// array or holds its values, and data is matched to a model by just those.
import { type Instance, isModelFile, type SourceFile } from "./instance.js";
import { blanked, isKeyword, isSymbol, itemsOf, namesIn, type Token, tokensOf } from "./items.js";

export interface Declaration {
  readonly name: string;
  readonly isEnum: boolean;
  /** The text of each index set of an array, which is `int` where the model leaves it open. */
  readonly indexSets: readonly string[];
  readonly isVariable: boolean;
  readonly isOptional: boolean;
  readonly isSet: boolean;
  /** The text of what the values, or a set's members, are taken from: `int`, `bool`, `Shift`, `1..n`. */
  readonly domain: string;
  readonly annotations: readonly string[];
}

/** `other` is what the text alone does not tell. */
export type ValueKind = "integer" | "float" | "boolean" | "string" | "enum" | "other";

/** An item, or a field of a JSON file. */
interface Item {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
  /** What it declares or defines. */
  readonly name?: string;
  readonly hasValue: boolean;
  /** The names in it. */
  readonly names: readonly string[];
}

const BASIC_KINDS = new Map<string, ValueKind>([
  ["int", "integer"],
  ["float", "float"],
  ["bool", "boolean"],
  ["string", "string"],
]);

export const RANDOM_FUNCTIONS: readonly string[] = (
  "bernoulli binomial cauchy chisquared discrete_distribution exponential fdistribution gamma lognormal normal " +
  "poisson tdistribution uniform weibull"
).split(" ");

/** They tell what the compiler knows of a variable so far. */
export const REFLECTIONS: readonly string[] =
  "dom dom_array dom_bounds_array dom_size has_bounds is_fixed lb lb_array ub ub_array".split(" ");

export class Outline {
  readonly declarations = new Map<string, Declaration>();
  readonly hasOutputItem: boolean;
  private readonly aliases = new Map<string, { file: SourceFile; tokens: Token[] }>();
  private readonly modelItems: Item[] = [];
  private itemsWithData: Item[] | undefined;

  constructor(private readonly instance: Instance) {
    const items = this.files
      .filter(isModelFile)
      .flatMap((file) => [...itemsOf(file.text)].map((tokens) => ({ file, tokens })));
    this.hasOutputItem = items.some(({ tokens }) => isKeyword(tokens[0], "output"));
    for (const { file, tokens } of items) {
      if (isKeyword(tokens[0], "type") && tokens.length > 3)
        this.aliases.set(tokens[1].text, { file, tokens: tokens.slice(3) });
    }
    for (const { file, tokens } of items) if (!isKeyword(tokens[0], "include")) this.readItem(file, tokens);
  }

  /** The array that a `roster_grid` annotation names. */
  get annotatedRoster(): string | undefined {
    const names = this.modelItems.find(({ names }) => names[0] === "solve" && names.includes("roster_grid"))?.names;
    return names?.[names.indexOf("roster_grid") + 1];
  }

  /** Whether any of the names occurs in the model or its data. */
  mentions(names: readonly string[]): boolean {
    return this.items.some((item) => item.names.some((name) => names.includes(name)));
  }

  /** Whether the model gives it a value, be it only an expression. */
  isDefinedByModel(name: string): boolean {
    return this.modelItems.some((item) => item.name === name && item.hasValue);
  }

  /** The file that gives it a value, the model's or a data file. */
  definerOf(name: string): SourceFile | undefined {
    return this.items.find((item) => item.name === name && item.hasValue)?.file;
  }

  /** Whether a declaration or an enum's member has this name. */
  isTaken(name: string): boolean {
    return this.declarations.has(name) || this.items.some((item) => this.definesMember(item, name));
  }

  kindOf(domain: string, depth: number = 0): ValueKind {
    const basic = BASIC_KINDS.get(domain);
    if (basic || depth > this.declarations.size) return basic ?? "other";
    const tokens = [...tokensOf(domain)];
    const kinds = tokens.flatMap(({ kind, text }): ValueKind | [] => {
      if (kind === "number") return /^\d+[.eE]/.test(text) ? "float" : "integer";
      if (kind !== "name") return [];
      const declaration = this.declarations.get(text);
      return !declaration ? "other" : declaration.isEnum ? "enum" : this.kindOf(declaration.domain, depth + 1);
    });
    if (kinds.includes("float")) return tokens.some((token) => isSymbol(token, "(")) ? "other" : "float";
    return tokens.length === 1 || tokens[0]?.kind === "number" || !kinds.some((kind) => kind !== "integer")
      ? (kinds[0] ?? "other")
      : "other";
  }

  /** The variables that MiniZinc's own `dzn` and `json` modes print. */
  outputs(): Declaration[] {
    const all = [...this.declarations.values()];
    const chosen = all.filter(({ annotations }) => annotations.includes("add_to_output"));
    if (chosen.length > 0) return chosen;
    return all.filter(
      ({ name, isVariable, annotations }) =>
        annotations.includes("output") ||
        (isVariable && !this.isDefinedByModel(name) && !annotations.includes("no_output")),
    );
  }

  /** The variables that nothing defines. */
  decisions(): Declaration[] {
    return [...this.declarations.values()].filter(({ name, isVariable }) => isVariable && !this.isDefinedByModel(name));
  }

  /** Whether the data so far is enough to evaluate the expression. */
  canEvaluate(expression: string): boolean {
    const needed = [...this.itemsFor([expression])];
    return needed.every(({ name }) => this.declarations.get(name!)?.isVariable !== false || this.definerOf(name!));
  }

  /** The instance with only what the expressions depend on. All else is blanked, so errors keep their places. */
  slice(expressions: readonly string[]): Instance {
    const needed = this.itemsFor(expressions);
    const sliced = (file: SourceFile): SourceFile => {
      const items = this.items.filter((item) => item.file === file);
      if (file.name.endsWith(".json")) {
        const fields = items.filter((item) => needed.has(item)).map(({ start, end }) => file.text.slice(start, end));
        return { ...file, text: `{${fields.join(",")}}` };
      }
      let [text, end] = ["", 0];
      for (const item of items.filter((item) => !needed.has(item))) {
        const next = afterSemicolon(file.text, item.end);
        text += file.text.slice(end, item.start) + blanked(file.text.slice(item.start, next));
        end = next;
      }
      return { ...file, text: text + file.text.slice(end) };
    };
    const { files, included, includeFolders } = this.instance;
    const kept = files.filter((file) => isModelFile(file) || isDataFile(file));
    return { files: kept.map(sliced), included: included.map(sliced), includeFolders };
  }

  private get files(): SourceFile[] {
    return [...this.instance.files, ...this.instance.included];
  }

  /** Data can be large, so it is read only when it is asked about. */
  private get items(): Item[] {
    return (this.itemsWithData ??= [...this.modelItems, ...this.files.filter(isDataFile).flatMap(dataItemsOf)]);
  }

  private itemsFor(expressions: readonly string[]): Set<Item> {
    const needed = new Set<Item>();
    const names = new Set(expressions.flatMap((expression) => namesIn(tokensOf(expression))));
    for (const name of names) {
      for (const item of this.items) {
        if (needed.has(item) || !(item.name === name || this.definesMember(item, name))) continue;
        needed.add(item);
        for (const used of item.names) names.add(used);
      }
    }
    return needed;
  }

  private definesMember(item: Item, name: string): boolean {
    const isEnum = item.name !== undefined && this.declarations.get(item.name)?.isEnum;
    return Boolean(isEnum) && !this.declarations.has(name) && item.names.includes(name) && name !== "enum";
  }

  private readItem(file: SourceFile, tokens: Token[]): void {
    const [first, second] = tokens;
    const at = (symbol: string): number => tokens.findIndex((token) => token.depth === 0 && isSymbol(token, symbol));
    const startsWith = (...keywords: string[]): boolean => keywords.some((keyword) => isKeyword(first, keyword));
    const colon = at(":");
    let name: string | undefined;
    if (startsWith("enum", "type", "predicate", "test", "annotation")) name = second?.text;
    else if (isSymbol(second, "=") && !startsWith("constraint")) name = first.text;
    else if (!startsWith("constraint", "solve", "output") && colon > 0) name = tokens[colon + 1]?.text;
    const hasValue = at("=") >= 0;
    this.modelItems.push({ file, start: first.start, end: tokens.at(-1)!.end, name, hasValue, names: namesIn(tokens) });
    if (name === undefined) return;

    const head = hasValue ? tokens.slice(0, at("=")) : tokens;
    const annotations = head.flatMap((token, index) => (isSymbol(head[index - 1], "::") ? token.text : []));
    if (startsWith("enum")) {
      const type = { indexSets: [], isVariable: false, isOptional: false, isSet: true, domain: name };
      this.declarations.set(name, { name, isEnum: true, annotations, ...type });
    } else if (
      colon > 0 &&
      colon < head.length &&
      tokens[colon + 1].text === name &&
      !isSymbol(tokens[colon + 2], "(")
    ) {
      this.declarations.set(name, { name, isEnum: false, annotations, ...this.readType(tokens.slice(0, colon), file) });
    }
  }

  private readType(type: Token[], file: SourceFile): Omit<Declaration, "name" | "isEnum" | "annotations"> {
    const textOf = (tokens: Token[]): string =>
      tokens.length === 0 ? "" : file.text.slice(tokens[0].start, tokens.at(-1)!.end);
    const result = { indexSets: [] as string[], isVariable: false, isOptional: false, isSet: false };
    let rest = type;
    for (let aliasesLeft = this.aliases.size; ;) {
      const is = (keyword: string): boolean => isKeyword(rest[0], keyword);
      if (is("array")) {
        const close = rest.findIndex((token) => token.depth === 0 && isSymbol(token, "]"));
        result.indexSets = splitAtCommas(rest.slice(2, close)).map((set) => {
          const text = textOf(isKeyword(set[1], "in") ? set.slice(2) : set);
          return text === "_" ? "int" : text;
        });
        rest = rest.slice(Math.max(close, 0) + 1);
      } else if (["list", "of", "par", "var", "opt", "set"].some(is)) {
        if (is("list")) result.indexSets = ["int"];
        result.isVariable ||= is("var");
        result.isOptional ||= is("opt");
        result.isSet ||= is("set");
        rest = rest.slice(1);
      } else if (rest.length === 1 && this.aliases.has(rest[0].text) && aliasesLeft-- > 0) {
        ({ file, tokens: rest } = this.aliases.get(rest[0].text)!);
      } else {
        result.isVariable ||= rest.some((token) => isKeyword(token, "var"));
        return { ...result, domain: textOf(rest) };
      }
    }
  }
}

function isDataFile({ name }: SourceFile): boolean {
  return name.endsWith(".dzn") || name.endsWith(".json");
}

function dataItemsOf(file: SourceFile): Item[] {
  const isJson = file.name.endsWith(".json");
  const items = isJson ? splitAtCommas([...tokensOf(file.text)].slice(1, -1)) : itemsOf(file.text);
  return Array.from(items, (tokens) => {
    const strings = isJson ? tokens.flatMap(({ kind, text }) => (kind === "string" ? text.slice(1, -1) : [])) : [];
    const [name, ...names] = isJson ? strings : namesIn(tokens);
    return {
      file,
      start: tokens[0].start,
      end: tokens.at(-1)!.end,
      name,
      hasValue: true,
      names: [name, ...new Set(names)],
    };
  });
}

/** For the tokens between one pair of outermost brackets. */
function splitAtCommas(tokens: readonly Token[]): Token[][] {
  const parts: Token[][] = [[]];
  for (const token of tokens) {
    if (token.depth === 1 && isSymbol(token, ",")) parts.push([]);
    else parts.at(-1)!.push(token);
  }
  return parts.filter((part) => part.length > 0);
}

function afterSemicolon(text: string, end: number): number {
  for (const token of tokensOf(text.slice(end))) return isSymbol(token, ";") ? end + token.end : end;
  return end;
}
