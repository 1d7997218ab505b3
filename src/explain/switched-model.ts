// A model compiled with a switch on each instance of each rule, and trials of those.
import type { Model } from "../model/model.js";
import type { Term } from "../model/term-store.js";
import { createSearch } from "../search/index.js";
import { groupBy } from "../support/arrays.js";
import { Assumptions } from "./assumptions.js";
import { type Decision, elementNames, markDecisions, outputOf, readDecisions } from "./decisions.js";
import type { LoopValue } from "./explanation.js";
import { compileMarked, type MarkedModel, shownValue } from "./marks.js";
import type { Judge, Verdict } from "./minimise.js";
import { SLICE, type Task } from "./pace.js";
import { Program, type Subject } from "./program.js";
import { type Setting, specialise, type Specialised } from "./specialise.js";
import { addSwitches, type Site, type SwitchOptions } from "./switches.js";

/** One instance of a rule: what a conflict is made of. */
export interface Switch {
  /** The same in every compilation of the model. */
  readonly key: string;
  /** Outermost first, ending in its own. */
  readonly steps: readonly Step[];
  readonly ownTerms: readonly Term[];
  /** All are true while it is on: its own variables, and those of the switches round it. */
  readonly terms: readonly Term[];
  readonly sequence: SequenceNames;
}

/** How the user writes the values and the indices of a stretch rule's sequence. Other rules have plain numbers. */
export interface SequenceNames {
  value(value: number): LoopValue;
  /** Empty if they are not known. */
  readonly indices: readonly LoopValue[];
}

export interface Step {
  readonly index: number;
  readonly site: Site;
  /** The path so far. Absent if it names a variable of the FlatZinc, and so differs between compilations. */
  readonly path?: string;
  readonly names: readonly LoopValue[];
  /** Absent for a variable that the user has no name for. */
  readonly values: readonly (LoopValue | undefined)[];
}

export interface Judges {
  /** Solves under assumptions, and says which rules a conflict needed. */
  readonly quick: Judge;
  /** Gives what `quick` leaves undecided to the full search, which can count and build rosters. */
  readonly thorough: Judge;
}

/** What one unit of patience allows the full search, besides time to build it. */
const MILLISECONDS = 500;
const CONSTRAINTS_PER_MILLISECOND = 50;

/** Clause learning has had its turn by then. */
const TUNING = { pricingDelay: 0, satisfyingPricingShare: 8 };

const INTRODUCED = /X_INTRODUCED_\d+_/;

export class SwitchedModel {
  readonly model: Model;
  readonly decisions: readonly Decision[];
  readonly switches: readonly Switch[];
  /** The milliseconds of the full search's last proof. Once there is one, it gets more time and assumptions less. */
  private proofTime = 0;

  private constructor(
    readonly program: Program,
    sites: readonly Site[],
    readonly marked: MarkedModel,
  ) {
    this.decisions = readDecisions(program, marked);
    this.model = { ...marked.model, outputs: this.decisions.map(outputOf) };
    this.switches = readSwitches(sites, marked, this.decisions);
  }

  static async compile(subject: Subject, options: SwitchOptions): Promise<SwitchedModel> {
    const program = new Program(subject);
    const sites = addSwitches(program, options);
    markDecisions(program);
    return new SwitchedModel(program, sites, await compileMarked(subject, program));
  }

  /** The model with these switches on, those in `open` left as variables, and all others off. */
  with(on: readonly number[], open: readonly number[] = [], omitted?: ReadonlySet<number>): Task<Specialised> {
    return specialise(this.model, this.settings(on, open), { omitted });
  }

  /** Judges subsets of `open`, with the switches in `on` always on. */
  *judges(open: readonly number[], on: readonly number[] = []): Task<Judges> {
    const model = yield* this.with(on, open);
    const assumptions = new Assumptions(model);
    yield* assumptions.post();
    const { bindings } = assumptions.compiler;
    const literals = open.map(
      (index) => [index, this.switches[index].terms.map((term) => bindings.literal(term))] as const,
    );
    const quick = assumptions.judge(new Map(literals));
    const alone = (chosen: readonly number[]): Task<Model> => specialise(model, this.settings([...on, ...chosen]));
    return { quick, thorough: (chosen, patience) => this.trial(quick, alone, chosen, patience) };
  }

  private settings(on: readonly number[], open: readonly number[] = []): Map<Term, Setting> {
    const settings = new Map<Term, Setting>();
    for (const { terms } of this.switches) for (const term of terms) settings.set(term, false);
    for (const index of open) for (const term of this.switches[index].terms) settings.set(term, "open");
    for (const index of on) for (const term of this.switches[index].terms) settings.set(term, true);
    return settings;
  }

  private *trial(
    quick: Judge,
    alone: (chosen: readonly number[]) => Task<Model>,
    chosen: readonly number[],
    patience: number,
  ): Task<Verdict> {
    const verdict = yield* quick(chosen, this.proofTime > 0 ? patience / 8 : patience);
    if (verdict !== "undecided" || patience < 1) return verdict;
    const model = yield* alone(chosen);
    const search = createSearch(model, { freeSearch: true, seed: patience, tuning: TUNING });
    const allowed =
      patience * Math.max(MILLISECONDS, 2 * this.proofTime) + model.constraints.count / CONSTRAINTS_PER_MILLISECOND;
    for (let spent = 0; spent < allowed; spent += SLICE) {
      const progress = search.run(SLICE);
      if (progress === "solution") return "satisfiable";
      if (progress === "exhausted") {
        this.proofTime = spent + SLICE;
        return chosen;
      }
      yield "paused";
    }
    return "undecided";
  }
}

/** A `call` or a `let` counts as a rule only if it has none inside, as when the compiler finds it undefined. */
function readSwitches(sites: readonly Site[], marked: MarkedModel, decisions: readonly Decision[]): Switch[] {
  const pathOf = (lines: readonly (readonly string[])[]): string => lines.map((line) => line.join("\t")).join("\n");
  const marks = marked.marks("switch");
  const byPath = new Map(groupBy(marks, ({ lines }) => pathOf(lines)).map((same) => [pathOf(same[0].lines), same]));
  const outerPaths = new Set(marks.map(({ lines }) => pathOf(lines.slice(0, -1))));
  const sequences = new Map(marked.marks("sequence").map(({ lines }) => [pathOf(lines.slice(3)), lines]));
  const elements = new Map([...elementNames(decisions)].map(([term, name]) => [marked.model.terms.name(term), name]));
  const valueOf = (shown: string): LoopValue | undefined =>
    INTRODUCED.test(shown) ? elements.get(shown) : shownValue(shown);

  const switches = marks.flatMap(({ lines, terms: [own] }): Switch[] => {
    if (outerPaths.has(pathOf(lines))) return [];
    const paths = lines.map((_, depth) => pathOf(lines.slice(0, depth + 1)));
    const steps = lines.map(([index, ...shown], depth): Step => {
      const site = sites[Number(index)];
      const path = INTRODUCED.test(paths[depth]) ? undefined : paths[depth];
      const names = shown.slice(0, site.nameCount).map(shownValue);
      return { index: Number(index), site, path, names, values: shown.slice(site.nameCount).map(valueOf) };
    });
    const key = JSON.stringify(steps.map(({ index, values }) => [index, values]));
    const terms = paths.flatMap((path) => byPath.get(path)?.map(({ terms: [term] }) => term) ?? []);
    const [[type], members, indices] = sequences.get(pathOf(lines)) ?? [["int"], [], []];
    const written = (value: number): LoopValue =>
      type === "bool" && value >> 1 === 0 ? value === 1 : shownValue(members[value - 1] ?? String(value));
    return [{ key, steps, ownTerms: [own], terms, sequence: { value: written, indices: indices.map(shownValue) } }];
  });
  // Instances that the user could not tell apart go on and off together.
  return groupBy(switches, ({ key }) => key).map((alike) => ({
    ...alike[0],
    ownTerms: alike.flatMap(({ ownTerms }) => ownTerms),
    terms: [...new Set(alike.flatMap(({ terms }) => terms))],
  }));
}
