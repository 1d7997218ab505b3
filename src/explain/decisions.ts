// The variables that the user's model declares and nothing defines, as the user knows them.
import type { Output } from "../model/model.js";
import type { Term } from "../model/term-store.js";
import type { LoopValue } from "./explanation.js";
import { enumLine, type MarkedModel, membersLine, shownValue } from "./marks.js";
import { PREFIX, type Program } from "./program.js";

export interface Decision {
  readonly name: string;
  /** Row by row. */
  readonly terms: Int32Array;
  /** None for a scalar. */
  readonly axes: readonly Axis[];
  /** The members of the enum that its values belong to, if they do. */
  readonly members: readonly LoopValue[];
  /** For an optional variable, whether each element is present. */
  readonly present?: Int32Array;
}

export interface Axis {
  /** As it is written. */
  readonly indexSet: string;
  readonly indices: readonly LoopValue[];
}

/** MiniZinc's reflection stops here. */
const MOST_DIMENSIONS = 6;

export function indexSetOf(array: string, axis: number, dimensions: number): string {
  return dimensions === 1 ? `index_set(${array})` : `index_set_${axis + 1}of${dimensions}(${array})`;
}

export function markDecisions(program: Program): void {
  program.declarations.forEach(({ source, name, indexSets, element }, index) => {
    const words = element.map(({ text }) => text);
    const isOther = words.some((word) => ["tuple", "record", "float"].includes(word) || program.typeAliases.has(word));
    if (words[0] !== "var" || isOther || program.definitions.has(name) || indexSets.length > MOST_DIMENSIONS) return;
    const all = indexSets.length > 0 ? `array1d(${name})` : `[${name}]`;
    const type = ["set", "bool"].find((word) => words.includes(word)) ?? "int";
    const axes = indexSets.map((_, axis) => membersLine(indexSetOf(name, axis, indexSets.length)));
    const label = [`"decision\\n${index}"`, type === "bool" ? '""' : enumLine(all), ...axes].join(' ++ "\\n" ++ ');
    const each = (call: string): string => `[${call}(${PREFIX}v) | ${PREFIX}v in ${all}]`;
    const isOptional = words[1] === "opt";
    source.addItem(`constraint ${PREFIX}mark_${type}(${label}, ${isOptional ? each("deopt") : all})`);
    if (isOptional) source.addItem(`constraint ${PREFIX}mark_bool("present\\n${index}", ${each("occurs")})`);
  });
}

export function readDecisions(program: Program, marked: MarkedModel): Decision[] {
  return marked.marks("decision").map(({ lines: [[index], members, ...axes], terms }) => {
    const { source, name, indexSets } = program.declarations[Number(index)];
    return {
      name: String(shownValue(name)),
      terms,
      axes: axes.map((shown, axis) => ({ indexSet: source.quote(indexSets[axis]), indices: shown.map(shownValue) })),
      members: members.map(shownValue),
      present: marked.marks("present").find(({ lines }) => lines[0][0] === index)?.terms,
    };
  });
}

/** Where an element lies on each axis, from 0. */
export function coordinatesOf({ axes }: Decision, element: number): number[] {
  const coordinates: number[] = [];
  for (let axis = axes.length - 1, rest = element; axis >= 0; axis--) {
    coordinates[axis] = rest % axes[axis].indices.length;
    rest = Math.floor(rest / axes[axis].indices.length);
  }
  return coordinates;
}

/** Such as `roster[Amara, 3]`. */
export function elementNames(decisions: readonly Decision[]): Map<Term, string> {
  const names = new Map<Term, string>();
  for (const decision of decisions) {
    decision.terms.forEach((term, element) => {
      const indices = coordinatesOf(decision, element).map((at, axis) => decision.axes[axis].indices[at]);
      names.set(term, indices.length > 0 ? `${decision.name}[${indices.join(", ")}]` : decision.name);
    });
  }
  return names;
}

export function outputOf({ name, terms, axes }: Decision): Output {
  return { name, terms, dimensions: axes.length > 0 ? axes.map(({ indices }) => [1, indices.length]) : undefined };
}
