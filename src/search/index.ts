import type { Model } from "../model/model.js";
import type { Search, SearchOptions } from "./contract.js";
import { Solver } from "./solver.js";

export type { Exchange, Progress, Search, SearchOptions, Statistics } from "./contract.js";

export function createSearch(model: Model, options: SearchOptions = {}): Search {
  return new Solver(model, options);
}
