// An executable that stands in for `minizinc`.
import { setFlagsFromString } from "node:v8";
import { runPipeline } from "./pipeline.js";
import { runsSolver, splitIntoStages } from "./stages.js";
import { runWebAssembly } from "./webassembly.js";

const commandLine = process.argv.slice(2);
// Optimising the WebAssembly takes a second or two, which a solver's search earns back and compiling a model does not.
if (!runsSolver(commandLine)) setFlagsFromString("--no-wasm-dynamic-tiering --no-wasm-tier-up");
const stages = splitIntoStages(commandLine);
process.exit(await (stages ? runPipeline(stages) : runWebAssembly(commandLine)));
