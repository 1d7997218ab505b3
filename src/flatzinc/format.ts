import { type Assignment, type Model, type Output, type Unit, unscaled } from "../model/model.js";
import { type Term, TermType } from "../model/term-store.js";
import { type IntegerSet, membersOf } from "../support/integer-set.js";

/** The lines that end a solution or a search. */
export const enum Marker {
  Solution = "----------\n",
  Complete = "==========\n",
  Unsatisfiable = "=====UNSATISFIABLE=====\n",
  Unbounded = "=====UNBOUNDED=====\n",
  Unknown = "=====UNKNOWN=====\n",
}

/** Writes the output variables of solutions as FlatZinc assignments, one to a line. */
export class SolutionFormatter {
  /** What stands before the values of each output. */
  private readonly openings: readonly string[];

  constructor(private readonly model: Model) {
    this.openings = model.outputs.map(openingOf);
  }

  format(solution: Assignment): string {
    const { outputs } = this.model;
    let text = "";
    for (let index = 0; index < outputs.length; index++) {
      const { terms, units, dimensions } = outputs[index];
      const values = units ? formatFloats(terms, units, solution) : this.formatValues(terms, solution);
      text += this.openings[index] + values + (dimensions ? "]);\n" : ";\n");
    }
    return text;
  }

  private formatValues(terms: Int32Array, solution: Assignment): string {
    if (terms.length === 1) return this.formatValue(terms[0], solution);
    const values = new Array<string>(terms.length);
    for (let index = 0; index < terms.length; index++) values[index] = this.formatValue(terms[index], solution);
    return values.join(", ");
  }

  private formatValue(term: Term, solution: Assignment): string {
    switch (this.model.terms.type(term)) {
      case TermType.Boolean:
        return solution.integer(term) === 1 ? "true" : "false";
      case TermType.Set:
        return formatSet(solution.set(term));
      default:
        return String(solution.integer(term));
    }
  }
}

export function formatStatistics(statistics: Readonly<Record<string, number>>): string {
  const lines = Object.entries(statistics).map(
    ([name, value]) => `%%%mzn-stat: ${name}=${name.startsWith("objective") ? value : formatNumber(value)}\n`,
  );
  return `${lines.join("")}%%%mzn-stat-end\n`;
}

/** MiniZinc 2.6 needs the `arrayNd` call, and later versions accept it. */
function openingOf({ name, dimensions }: Output): string {
  if (!dimensions) return `${name} = `;
  return `${name} = array${dimensions.length}d(${dimensions.map(([first, last]) => `${first}..${last}, `).join("")}[`;
}

function formatFloats(terms: Int32Array, units: readonly Unit[], solution: Assignment): string {
  const texts = Array.from(terms, (term, index) => String(unscaled(solution.integer(term), units[index])));
  return texts.map((text) => (/[.e]/.test(text) ? text : `${text}.0`)).join(", ");
}

function formatSet(set: IntegerSet): string {
  return set.length === 1 ? `${set[0][0]}..${set[0][1]}` : `{${membersOf(set).join(",")}}`;
}

function formatNumber(value: number): string {
  return String(Number.isInteger(value) ? value : Number(value.toFixed(6)));
}
