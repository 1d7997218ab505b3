// Why a model has no solution: a small conflict, its details, and then a way out.
import type { Driver } from "../driver/driver.js";
import type { Instance } from "../instance/instance.js";
import { groupBy } from "../support/arrays.js";
import { InputError } from "../support/input-error.js";
import { declarationsRestrict } from "./declarations.js";
import type { ConflictExplanation, LoopValue, Rule, RuleInstance, StretchLimit } from "./explanation.js";
import { findWayOut, isConflict, type Judge, shrink, without } from "./minimise.js";
import { findDeclarations } from "./needed-declarations.js";
import { finish, type Task } from "./pace.js";
import type { ExplainOptions, Subject } from "./program.js";
import { reachOf, readReach, SEVERAL } from "./rows.js";
import { findStretchLimits } from "./stretch-limits.js";
import { type Switch, SwitchedModel } from "./switched-model.js";

export interface ConflictOptions extends ExplainOptions {
  /** Called once it is shown that there is no solution. Until then, all rules together are taken for the conflict. */
  readonly onProof?: () => void;
  /** Gets the conflict as soon as it is final, before the search for a way out, which may take long. */
  readonly onConflict?: (conflict: ConflictExplanation) => void;
}

/** How much of the roster a rule reads. */
const enum Breadth {
  Cell,
  Row,
  Position,
  Roster,
}

/** Some rules among which a conflict is sought. */
interface Suspects {
  readonly rules: readonly number[];
  readonly judge: Judge;
  /** Of each round's patience. */
  readonly share: number;
}

const QUICK_LOOK = 0.5;
const EARLY_PATIENCE = 8;
const MOST_PAIRS = 12;
const MOST_SECOND_LOOKS = 8;

/**
 * Rejects with an `InputError` if there is a solution. Once the signal is aborted, the result is what has been found
 * so far; but before the model is compiled and read, it rejects with the signal's reason.
 */
export async function explainConflict(
  driver: Driver,
  instance: Instance,
  options: ConflictOptions = {},
): Promise<ConflictExplanation> {
  const { signal, onProof, onConflict } = options;
  const subject = { ...options, driver, instance };
  const compile = async (coarse: boolean): Promise<ConflictSearch> =>
    new ConflictSearch(await SwitchedModel.compile(subject, { coarse }), coarse);
  let search = await compile(false).catch((error) => (signal?.aborted ? Promise.reject(error) : compile(true)));
  let isAnnounced = false;
  try {
    await finish(search.findConflict(onProof), signal);
    // What fails between the rules, such as a loop over an undefined set, is blamed on its whole constraint.
    if (search.conflict.length === 0 && !search.coarse) {
      const whole = await compile(true);
      await finish(whole.findConflict(), signal);
      if (whole.conflict.length > 0) search = whole;
    }
    // A few hard trials must not keep the way out waiting.
    if (!search.minimal) {
      await finish(search.findWayOut(EARLY_PATIENCE), signal);
      await finish(search.shrink(search.conflict, Infinity), signal);
    }
    // The second waits for a compilation, during which the first can work.
    await Promise.all([finish(search.findLimits(), signal), search.findDeclarations(subject)]);
    isAnnounced = true;
    onConflict?.(search.explanation());
    if (!search.wayOut) await finish(search.findWayOut(Infinity), signal);
  } catch (error) {
    if (!signal?.aborted) throw error;
    if (!isAnnounced) onConflict?.(search.explanation());
  }
  return search.explanation();
}

/** Holds the best that has been found, so that the work can be cut off at any pause. */
class ConflictSearch {
  conflict: readonly number[];
  minimal = false;
  limits = new Map<number, StretchLimit[]>();
  declarations: readonly Switch[] = [];
  wayOut: readonly number[] | undefined;
  /** Every switch. First come those that matter least: the narrowest, and of those the ones with the most like them. */
  private all: readonly number[];
  private judge: Judge | undefined;

  constructor(
    readonly switched: SwitchedModel,
    readonly coarse: boolean,
  ) {
    this.all = this.conflict = [...switched.switches.keys()];
  }

  /** Looks within one row, then within one position, and only then anywhere. */
  *findConflict(onProof?: () => void): Task {
    const scopes = yield* this.readScopes();
    const breadthOf = (index: number): Breadth => scopes[index].breadth;
    const commonestFirst = this.bySite(this.all)
      .sort((left, right) => right.length - left.length)
      .flat();
    const all = (this.all = commonestFirst.sort((left, right) => breadthOf(left) - breadthOf(right)));
    const { quick, thorough } = yield* this.switched.judges(all);
    this.judge = thorough;

    const cells = all.filter((index) => breadthOf(index) === Breadth.Cell);
    const [ofRows, ofPositions] = [Breadth.Row, Breadth.Position].map((breadth) => [
      ...cells,
      ...all.filter((index) => breadthOf(index) === breadth),
    ]);
    // A shortage is counted far sooner among the two kinds of rule that make it than among all.
    const kinds = this.bySite(without(all, cells));
    const pairs = kinds.flatMap((kind, at) =>
      breadthOf(kind[0]) >= Breadth.Position ? kinds.slice(0, at).map((other) => [...cells, ...other, ...kind]) : [],
    );
    let suspects: Suspects[] = [
      { rules: ofRows, judge: quick, share: QUICK_LOOK },
      { rules: ofPositions, judge: quick, share: QUICK_LOOK },
      // Where rows are hard to fill, those that can be filled hide the one that cannot.
      ...groupBy(ofRows, (index) => String(scopes[index].row)).map((rules) => ({
        rules,
        judge: quick,
        share: 1,
      })),
      { rules: all, judge: thorough, share: QUICK_LOOK },
      ...pairs
        .filter(({ length }) => length < all.length)
        .slice(0, MOST_PAIRS)
        .map((rules) => ({ rules, judge: thorough, share: 1 })),
    ];
    for (let patience = 1; ; patience *= 2) {
      for (const suspect of suspects) {
        const { rules, judge, share } = suspect;
        const verdict = suspects.includes(suspect) ? yield* judge(rules, share * patience) : "undecided";
        if (verdict === "undecided") continue;
        if (isConflict(verdict)) {
          this.conflict = verdict;
          onProof?.();
          return yield* this.settle(rules);
        }
        if (rules.length === all.length) throw new InputError("the model has a solution");
        const innocent = new Set(rules);
        suspects = suspects.filter((other) => !other.rules.every((rule) => innocent.has(rule)));
      }
    }
  }

  *findLimits(): Task {
    this.limits = yield* findStretchLimits(this.switched, this.conflict);
  }

  async findDeclarations(subject: Subject): Promise<void> {
    if (!declarationsRestrict(this.switched.program)) return;
    const rules = this.conflict.map((index) => this.switched.switches[index]);
    const { switches, minimal } = await findDeclarations(subject, rules, this.coarse);
    this.declarations = switches;
    this.minimal &&= minimal;
  }

  *findWayOut(mostPatience: number): Task {
    yield* findWayOut(this.judge!, this.all, this.conflict, mostPatience, (rules) => (this.wayOut = rules));
  }

  explanation(): ConflictExplanation {
    const { switches } = this.switched;
    const inOrder = (indices: readonly number[]): number[] => [...indices].sort((left, right) => left - right);
    const members = inOrder(this.conflict).map((index) => ({ ...switches[index], limits: this.limits.get(index) }));
    const wayOut = this.wayOut && rulesOf(inOrder(this.wayOut).map((index) => switches[index]));
    return {
      kind: "conflict",
      rules: rulesOf([...members, ...this.declarations]),
      minimal: this.minimal,
      ...(wayOut && { wayOut }),
    };
  }

  /** Shrinks the conflict. Even a minimal one need not be the smallest, so it then looks for one without each rule. */
  private *settle(among: readonly number[]): Task {
    yield* this.shrink(this.conflict, 1);
    for (const rule of [...this.conflict].reverse().slice(0, MOST_SECOND_LOOKS)) {
      if (this.conflict.length <= 2 || !this.conflict.includes(rule)) continue;
      const other = yield* this.judge!(without(among, [rule]), QUICK_LOOK);
      if (isConflict(other) && other.length < this.conflict.length) yield* this.shrink(other, 1);
    }
  }

  /** In an engine of its own, which is spared all other rules. */
  *shrink(conflict: readonly number[], mostPatience: number): Task {
    [this.conflict, this.minimal] = [conflict, false];
    const { thorough: judge } = yield* this.switched.judges(conflict);
    const onSmaller = (smaller: readonly number[]): void => void (this.conflict = smaller);
    this.minimal = (yield* shrink(judge, conflict, { mostPatience, groups: this.bySite(conflict), onSmaller })).minimal;
  }

  private bySite(rules: readonly number[]): number[][] {
    return groupBy(rules, (index) => String(this.switched.switches[index].steps.at(-1)!.index));
  }

  private *readScopes(): Task<{ breadth: Breadth; row: number }[]> {
    const { marked, decisions, switches } = this.switched;
    const { rows, positions } = yield* readReach(marked, yield* this.switched.with(this.all), decisions);
    return switches.map(({ ownTerms }) => {
      const row = reachOf(rows, ownTerms);
      const [narrow, wide] = row === SEVERAL ? [Breadth.Position, Breadth.Roster] : [Breadth.Cell, Breadth.Row];
      return { breadth: reachOf(positions, ownTerms) === SEVERAL ? wide : narrow, row };
    });
  }
}

/** Gathers the instances of each rule, and puts the rules in the order of the source. */
function rulesOf(switches: readonly (Switch & Pick<RuleInstance, "limits">)[]): Rule[] {
  const nameOf = ({ steps }: Switch): string => steps.flatMap(({ names }) => names).join(": ");
  const groups = groupBy(switches, (each) => JSON.stringify([each.steps.map(({ index }) => index), nameOf(each)]));
  const rules = groups.map((group): Rule => {
    const { steps } = group[0];
    const { kind, file, line, text } = steps[steps.length - 1].site;
    const calls = steps.slice(0, -1).filter(({ site }) => site.kind === "call");
    const calledFrom = calls.map(({ site }) => ({ file: site.file, line: site.line })).reverse();
    return {
      kind: kind === "call" || kind === "let" ? "constraint" : kind,
      ...(nameOf(group[0]) && { name: nameOf(group[0]) }),
      ...(file !== undefined && { file, line }),
      text,
      ...(calledFrom.length > 0 && { calledFrom }),
      instances: group.map((each) => ({ values: valuesOf(each), ...(each.limits && { limits: each.limits }) })),
    };
  });
  const files = [...new Set(rules.map(({ file }) => file))];
  return rules.sort(
    (left, right) => files.indexOf(left.file) - files.indexOf(right.file) || (left.line ?? 0) - (right.line ?? 0),
  );
}

/** An inner name hides an outer one. Where their values differ, the outer one is kept with a prime. */
function valuesOf({ steps }: Switch): Record<string, LoopValue> {
  const values: [name: string, value: LoopValue][] = [];
  for (const step of steps) {
    step.site.variables.forEach((name, index) => {
      const value = step.values[index];
      if (value === undefined || values.some((known) => known[0] === name && known[1] === value)) return;
      if (values.some((known) => known[0] === name)) {
        for (const known of values) if (known[0].replace(/′+$/, "") === name) known[0] += "′";
      }
      values.push([name, value]);
    });
  }
  return Object.fromEntries(values);
}
