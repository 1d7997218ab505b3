import { Compiler } from "../../src/compile/compiler.js";
import { Engine } from "../../src/engine/engine.js";
import { parseFlatZinc } from "../../src/flatzinc/index.js";
import { ClauseLearning } from "../../src/search/clause-learning.js";
import { Decisions } from "../../src/search/decisions.js";
import { Incumbent } from "../../src/search/incumbent.js";
import type { Problem } from "../../src/search/problem.js";
import { SEARCH_TUNING, type SearchTuning } from "../../src/search/tuning.js";
import { readStructure } from "../../src/structure/index.js";
import { Random } from "../../src/support/random.js";
import { Builder } from "../../src/variables/builder.js";

/** Runs a task to its end. */
export function finish<Value>(task: Generator<unknown, Value>) {
  for (let step = task.next(); ; step = task.next()) if (step.done) return step.value;
}

/** A posted model at the root, with an incumbent and no techniques. */
export function setUp(flatZinc: string, tuning: Partial<SearchTuning> = {}) {
  const model = parseFlatZinc(flatZinc);
  const engine = new Engine();
  const builder = new Builder(engine);
  const compiler = new Compiler(model, builder);
  const learning = new ClauseLearning(engine);
  finish(compiler.postEarly());
  finish(learning.propagate());
  finish(compiler.postLate());
  const structure = finish(readStructure(model));
  const problem: Problem = {
    model,
    engine,
    builder,
    learning,
    structure,
    bindings: compiler.bindings,
    random: new Random(0),
    tuning: { ...SEARCH_TUNING, ...tuning },
  };
  const incumbent = new Incumbent(problem, new Decisions(problem, structure?.rows ?? []));
  finish(learning.propagate());
  return { problem, incumbent };
}
