// A mark is a call that is added to the user's model, and that the compiler passes on to the FlatZinc as it is. It
// carries a label, which the compiler evaluates, and some variables.
import { compile } from "../driver/driver.js";
import { ModelReader } from "../flatzinc/reader.js";
import { type SourceFile, withLibrary, withReplaced } from "../instance/instance.js";
import { memberOf, unquoted } from "../instance/values.js";
import type { Model, Unit } from "../model/model.js";
import type { Term } from "../model/term-store.js";
import type { LoopValue } from "./explanation.js";
import { finish, type Task } from "./pace.js";
import { PREFIX, type Program, type Subject } from "./program.js";
import { SWITCHABLE_GLOBALS } from "./switchable-globals.js";

const PRELUDE = `
include "${PREFIX}all_different.mzn";
predicate ${PREFIX}mark_int(string: label, array[int] of var int: x);
predicate ${PREFIX}mark_bool(string: label, array[int] of var bool: x);
predicate ${PREFIX}mark_set(string: label, array[int] of var set of int: x);
function var bool: ${PREFIX}switch(string: path) :: promise_total =
  let { var bool: on; constraint ${PREFIX}mark_bool("switch\\n" ++ path, [on]) } in on;
function var bool: ${PREFIX}note(string: label) :: promise_total =
  let { constraint ${PREFIX}mark_bool(label, []) } in true;
function string: ${PREFIX}type(array[$T] of var opt bool: x) = "bool";
function string: ${PREFIX}type(array[$T] of var opt int: x) = "int";
predicate ${PREFIX}mark_float(string: label, array[int] of var float: x);
predicate ${PREFIX}numbers(string: label, array[int] of var int: x) = ${PREFIX}mark_int(label, x);
predicate ${PREFIX}numbers(string: label, array[int] of var float: x) = ${PREFIX}mark_float(label, x);
predicate ${PREFIX}numbers(string: label, array[int] of var opt int: x) =
  ${PREFIX}mark_int(label, [v default 0 | v in x]);
predicate ${PREFIX}numbers(string: label, array[int] of var opt float: x) =
  ${PREFIX}mark_float(label, [v default 0.0 | v in x])`;

const MARK = new RegExp(`^constraint ${PREFIX}mark_\\w+\\(("(?:[^"\\\\]|\\\\.)*")`, "gm");
const BYTES_PER_PAUSE = 1 << 18;

export interface Mark {
  /** The label's lines after the first, which is its kind, each split at tabs. */
  readonly lines: readonly (readonly string[])[];
  readonly terms: Int32Array;
  /** One for each term, in a model with floats. */
  readonly units?: readonly Unit[];
}

export interface MarkedModel {
  /** The marks are among its constraints; see `isMark`. */
  readonly model: Model;
  marks(kind: string): readonly Mark[];
  /** For each constraint, the variable that the compiler says it defines, or −1. */
  readonly defined: Int32Array;
}

export function isMark(name: string): boolean {
  return name.startsWith(PREFIX);
}

/** MiniZinc for one line of a label: the members of a set. */
export function membersLine(set: string): string {
  return `join("\\t", [show(${PREFIX}v) | ${PREFIX}v in ${set}])`;
}

/** The same for the enum that an array's elements belong to. It is empty for integers, the one type that has a 0. */
export function enumLine(array: string): string {
  return `if 0 in enum_of(${array}) then "" else ${membersLine(`enum_of(${array})`)} endif`;
}

/** What MiniZinc's `show` wrote. Only some versions quote a name that needs it. */
export function shownValue(shown: string): LoopValue {
  if (/^-?\d+$/.test(shown)) return Number(shown);
  if (shown === "true" || shown === "false") return shown === "true";
  return /^".*"$/.test(shown) ? unquoted(shown) : memberOf({ e: shown.replace(/^'([^']*)'$/, "$1") }).name;
}

/**
 * The standard library refuses to reify some globals, in a file for each. With that file blanked, the compiler puts
 * the global's decomposition under the condition instead.
 */
export async function compileMarked(subject: Subject, program: Program): Promise<MarkedModel> {
  program.sources[0].addItem(PRELUDE);
  // Standard output is for the FlatZinc.
  const quiet = (file: SourceFile): SourceFile => ({ ...file, text: file.text.replace(/\btrace_stdout\b/g, "trace") });
  const instance = withReplaced(
    subject.instance,
    program.sources.map((source) => quiet(source.result())),
  );
  const library = [...SWITCHABLE_GLOBALS];
  for (;;) {
    try {
      const whole = withLibrary(instance, `${PREFIX}library`, library);
      return await finish(readMarked(await compile(subject.driver, whole, subject.signal)), subject.signal);
    } catch (error) {
      const name = /\bfzn_\w+_reif\.mzn/.exec(String(error))?.[0];
      if (name === undefined || library.some((file) => file.name === name)) throw error;
      library.push({ name, text: "" });
    }
  }
}

/** The reader takes no strings and keeps no annotations, so those are taken from the text, one item to a line. */
function* readMarked(flatZinc: string): Task<MarkedModel> {
  const labels: string[] = [];
  const text = flatZinc.replace(MARK, (_, label: string) => `constraint ${PREFIX}(${labels.push(unquoted(label)) - 1}`);
  const reader = new ModelReader(text, { isMark });
  let model: Model | undefined;
  while (!(model = reader.read(BYTES_PER_PAUSE))) yield "paused";

  const { terms, constraints } = model;
  const byName = new Map<string | undefined, Term>();
  for (let term = 0; term < terms.count; term++) if (!terms.isConstant(term)) byName.set(terms.name(term), term);
  const arrayOf = (constraint: number, index: number): Int32Array =>
    constraints.arrayTerms(constraints.argument(constraint, index));
  const unitsOf = (mark: number): Unit[] => {
    const denominators = arrayOf(mark, 3);
    return Array.from(arrayOf(mark, 2), (numerator, index) => [
      terms.lower(numerator),
      terms.lower(denominators[index]),
    ]);
  };
  const lines = text.split("\n");
  const byKind = new Map<string, Mark[]>();
  const defined = new Int32Array(constraints.count);
  for (let constraint = 0; constraint < constraints.count; constraint++) {
    const line = lines[constraints.position(constraint).line - 1];
    defined[constraint] = byName.get(/defines_var\((\w+)\)/.exec(line)?.[1]) ?? -1;
    if (!isMark(constraints.name(constraint))) continue;
    const [kind, ...rest] = labels[terms.lower(constraints.argument(constraint, 0))].split(/\r?\n/);
    if (!byKind.has(kind)) byKind.set(kind, []);
    byKind.get(kind)!.push({
      lines: rest.map((words) => (words === "" ? [] : words.split("\t"))),
      terms: arrayOf(constraint, 1).slice(),
      units: constraints.arity(constraint) > 2 ? unitsOf(constraint) : undefined,
    });
  }
  return { model, defined, marks: (kind) => byKind.get(kind) ?? [] };
}
