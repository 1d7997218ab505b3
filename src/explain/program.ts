import type { Driver } from "../driver/driver.js";
import { type Instance, isModelFile, type SourceFile } from "../instance/instance.js";
import type { Place } from "./explanation.js";
import { type Declaration, declarationOf, isName, isString, nameOf, parse, type Span, split } from "./syntax.js";

/** Every name that is added to a model starts like this. */
export const PREFIX = "ts_explain_";

export interface ExplainOptions {
  readonly signal?: AbortSignal;
  /** How a file of the instance is named in the explanation; by default, as in the instance. */
  readonly showFile?: (name: string) => string;
}

/** What is to be explained, and how. */
export interface Subject extends ExplainOptions {
  readonly driver: Driver;
  readonly instance: Instance;
}

/** One of the user's files, with the edits that are to be made to it. */
export class Source {
  readonly items: readonly Span[];
  private readonly edits: { start: number; end: number; text: string }[] = [];
  private appendix = "";

  constructor(
    private readonly original: SourceFile,
    private readonly shownName: string,
  ) {
    this.items = split(parse(original.text), ";");
  }

  textOf(span: Span): string {
    return span.length === 0 ? "" : this.original.text.slice(span[0].start, span[span.length - 1].end);
  }

  /** The text with some of its parts replaced, which are given in order. */
  rewritten(span: Span, changes: readonly (readonly [part: Span, text: string])[]): string {
    const edits = changes.map(([part, text]) => ({ start: part[0].start, end: part[part.length - 1].end, text }));
    return this.edited(span[0].start, span[span.length - 1].end, edits);
  }

  /** On one line, and without comments. A generated source quotes every name, which the user would not. */
  quote(span: Span): string {
    const gap = (from: number, to: number): string => (from < to ? " " : "");
    return span
      .map((node, index) => {
        const written = this.textOf([node]);
        const before = gap(span[index - 1]?.end ?? node.start, node.start);
        if (!node.children && this.original.generated) return before + nameOf(node);
        if (!node.children || isString(node)) return before + written;
        const inner = this.quote(node.children);
        return before + (node.text === "if" ? `if ${inner} endif` : node.text + inner + written.at(-1));
      })
      .join("");
  }

  placeOf(span: Span): Place {
    const { text, generated } = this.original;
    if (generated) return {};
    let line = 1;
    for (let at = text.indexOf("\n"); at >= 0 && at < span[0].start; at = text.indexOf("\n", at + 1)) line++;
    return { file: this.shownName, line };
  }

  replace(span: Span, text: string): void {
    this.edits.push({ start: span[0].start, end: span[span.length - 1].end, text });
  }

  addItem(text: string): void {
    this.appendix += `${text};\n`;
  }

  /** The added items go last: ahead of the declarations that they use, they can crash MiniZinc 2.6.4. */
  result(): SourceFile {
    const edits = [...this.edits].sort((left, right) => left.start - right.start);
    const text = this.edited(0, this.original.text.length, edits);
    const isClosed = (parse(text).at(-1)?.text ?? ";") === ";";
    return { ...this.original, text: `${text}\n${isClosed ? "" : ";"}${this.appendix}` };
  }

  private edited(from: number, to: number, edits: Source["edits"]): string {
    const { text } = this.original;
    const pieces = edits.map((edit, index) => text.slice(edits[index - 1]?.end ?? from, edit.start) + edit.text);
    return pieces.join("") + text.slice(edits.at(-1)?.end ?? from, to);
  }
}

export interface Located {
  readonly source: Source;
  readonly span: Span;
}

export interface Predicate {
  readonly source: Source;
  readonly parameters: Span;
  /** Absent if it is only declared. */
  readonly body?: Span;
}

/** The user's files, and what their items declare. */
export class Program {
  readonly sources: readonly Source[];
  readonly declarations: (Declaration & Located)[] = [];
  /** The values that names are given, in their declarations or in items of their own. */
  readonly definitions = new Map<string, Located>();
  /** Each name's overloads. Functions are listed as well, without a body. */
  readonly predicates = new Map<string, Predicate[]>();
  /** The names of the variables, defined or not. */
  readonly variables = new Set<string>();
  readonly enums = new Set<string>();
  readonly typeAliases = new Set<string>();

  constructor({ instance: { files, included }, showFile }: Subject) {
    const texts = new Map([...files, ...included].filter(isModelFile).map((file) => [file.name, file]));
    this.sources = [...texts.values()].map((file) => new Source(file, showFile?.(file.name) ?? file.name));
    for (const source of this.sources) for (const item of source.items) this.read(source, item);
  }

  /** The items that start with this keyword. */
  items(keyword: string): Located[] {
    return this.sources.flatMap((source) =>
      source.items.filter(([first]) => first.text === keyword).map((span) => ({ source, span })),
    );
  }

  private read(source: Source, item: Span): void {
    const [first, second] = item;
    const declaration = declarationOf(item);
    if (declaration) {
      this.declarations.push({ ...declaration, source, span: item });
      if (["var", "any"].includes(declaration.element[0].text)) this.variables.add(declaration.name);
      if (declaration.value) this.definitions.set(declaration.name, { source, span: declaration.value });
    } else if (first.text === "enum") {
      this.enums.add(second.text);
    } else if (first.text === "type") {
      this.typeAliases.add(second.text);
    } else if (isName(first) && second?.text === "=") {
      this.definitions.set(first.text, { source, span: item.slice(2) });
    } else if (["predicate", "test", "function"].includes(first.text)) {
      this.readCallable(source, item);
    }
  }

  private readCallable(source: Source, item: Span): void {
    const at = item[0].text === "function" ? item.findIndex(({ text }) => text === ":") + 1 : 1;
    const isPredicate = item[0].text !== "function" || /^(var )?bool$/.test(source.quote(item.slice(1, at - 1)));
    const equals = item.findIndex(({ text }) => text === "=");
    const body = isPredicate && equals > 0 ? item.slice(equals + 1) : undefined;
    const name = nameOf(item[at]);
    const parameters = item[at + 1]?.children ?? [];
    this.predicates.set(name, [...(this.predicates.get(name) ?? []), { source, parameters, body }]);
  }
}
