import type { Bindings } from "../compile/bindings.js";
import type { Engine } from "../engine/engine.js";
import type { Model } from "../model/model.js";
import type { Structure } from "../structure/structure.js";
import type { Random } from "../support/random.js";
import type { Builder } from "../variables/builder.js";
import type { ClauseLearning } from "./clause-learning.js";
import type { SearchTuning } from "./tuning.js";

/** A posted model, and what every part of search needs beside it. */
export interface Problem {
  readonly model: Model;
  readonly engine: Engine;
  readonly builder: Builder;
  readonly bindings: Bindings;
  readonly learning: ClauseLearning;
  /** What the model means as a roster, if it is one. */
  readonly structure?: Structure;
  /** Whether the objective may be unbounded. */
  readonly openEnded?: boolean;
  readonly random: Random;
  readonly tuning: SearchTuning;
}
