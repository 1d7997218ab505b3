// Which declarations a conflict rests on. While rules are sought, every decision keeps its domain: the engine
// needs it, and nobody wants to hear that a roster could use a shift that does not exist. Afterwards the rules of the
// conflict are compiled alone, with the domains and the partial definitions as rules too.
import { TermType } from "../model/term-store.js";
import { rangeSet } from "../support/integer-set.js";
import { decide, isConflict, shrink } from "./minimise.js";
import { finish, type Task } from "./pace.js";
import type { Subject } from "./program.js";
import { type Switch, SwitchedModel } from "./switched-model.js";

/** Some decompositions need bounds, and then get these. */
const MARGINS = [Infinity, 100];
const MOST_PATIENCE = 2;

export interface NeededDeclarations {
  readonly switches: readonly Switch[];
  readonly minimal: boolean;
}

export async function findDeclarations(
  subject: Subject,
  conflict: readonly Switch[],
  coarse: boolean,
): Promise<NeededDeclarations> {
  const wanted = new Map<number, string[] | "all">();
  for (const { index, path } of conflict.flatMap(({ steps }) => steps)) {
    const paths = wanted.get(index) ?? [];
    wanted.set(index, paths === "all" || path === undefined ? "all" : [...paths, path]);
  }
  for (const margin of MARGINS) {
    const widened = await SwitchedModel.compile(subject, { coarse, declarations: { wanted, margin } }).catch(
      () => undefined,
    );
    subject.signal?.throwIfAborted();
    const needed = widened && (await finish(neededDeclarations(widened, conflict), subject.signal));
    if (needed) return needed;
  }
  return { switches: [], minimal: true };
}

function* neededDeclarations(
  widened: SwitchedModel,
  conflict: readonly Switch[],
): Task<NeededDeclarations | undefined> {
  const { switches } = widened;
  const keys = new Set(conflict.map(({ key }) => key));
  const indices = [...switches.keys()];
  const rules = indices.filter((index) => keys.has(switches[index].key));
  const declared = indices.filter((index) => switches[index].steps[0].site.isLate);
  boundDecisions(widened);
  const { thorough: judge } = yield* widened.judges(declared, rules);
  const verdict = yield* decide(judge, declared, MOST_PATIENCE);
  if (!isConflict(verdict)) return undefined;
  const needed = yield* shrink(judge, verdict, { mostPatience: MOST_PATIENCE });
  return { switches: needed.conflict.map((index) => switches[index]), minimal: needed.minimal };
}

/** Far beyond any number in the rules, yet near enough for `x < y /\ y < x` to fail soon. */
function boundDecisions({ model: { terms }, decisions }: SwitchedModel): void {
  let largest = 0;
  for (let term = 0; term < terms.count; term++) {
    if (!terms.isConstant(term)) continue;
    for (const end of [terms.lower(term), terms.upper(term)])
      if (Number.isFinite(end)) largest = Math.max(largest, Math.abs(end));
  }
  const bound = Math.min(10 * largest + 100, Number.MAX_SAFE_INTEGER);
  for (const term of decisions.flatMap((decision) => Array.from(decision.terms))) {
    const isUnbounded =
      terms.type(term) === TermType.Integer && !Number.isFinite(terms.upper(term) - terms.lower(term));
    if (isUnbounded) terms.restrict(term, rangeSet(-bound, bound));
  }
}
