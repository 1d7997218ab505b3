// An executable that stands in for `minizinc`.
import { runPipeline } from "./pipeline.js";
import { splitIntoStages } from "./stages.js";
import { runWebAssembly } from "./webassembly.js";

const commandLine = process.argv.slice(2);
const stages = splitIntoStages(commandLine);
// Exiting outright spares the wait for V8's optimising compiler, which is still at work in the background.
process.exit(await (stages ? runPipeline(stages) : runWebAssembly(commandLine)));
