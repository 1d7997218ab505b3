import { Command, InvalidArgumentError } from "commander";
import type { BenchOptions } from "../bench/command.js";

const EXAMPLES = `
Examples:
  ts-stretch bench                     the suite in the package, about a minute
  ts-stretch bench model.mzn a.dzn b.dzn -f --solver ts-stretch --solver gecode
  ts-stretch bench model.mzn --solver "ts-stretch --stretch regular" --solver ts-stretch
  ts-stretch bench suite.json --out results
  ts-stretch bench suite.json --out results --entrant ts-stretch --redo
  parallel ts-stretch bench suite.json --shard {}/4 --out part{} ::: 1 2 3 4
  ts-stretch bench merge part1 part2 part3 part4 --out results

The same command again resumes. The exit code is 2 if an answer is wrong or disputed.
docs/bench.md describes suite files and the reports.`;

/** MiniZinc reads its time limit as a 32-bit integer. */
const LARGEST_NUMBER = 2 ** 31 - 1;

export function benchCommand(): Command {
  return new Command("bench")
    .summary("race solvers on models, check their answers and write a report")
    .description("Race solvers on models, check their answers, and write results.csv and report.html.")
    .argument("[model]", "a .mzn model or a .json suite file (default: the suite in the package)")
    .argument("[data...]", "data files of the model, each one an instance")
    .option(
      "--solver <solver>",
      "an entrant, with any flags in the same quotes; repeatable (default: the suite's, or ts-stretch, gecode and chuffed)",
      collect,
    )
    .option("-f, --free-search", "give -f to every entrant")
    .option("-I, --search-dir <folder>", "a folder that the models include from; repeatable", collect)
    .option("--time-limit <ms>", "for each run, compiling included (default: the suite's, or 20000)", positiveInteger)
    .option(
      "--memory-limit <mb>",
      "for each run (default: 80% of the machine's, shared among the jobs)",
      positiveInteger,
    )
    .option("--out <folder>", "where the results go", "bench-results")
    .option("--repeat <n>", "runs of each entrant on each instance", positiveInteger, 1)
    .option("--jobs <n>", "cores to keep busy", positiveInteger, 1)
    .optionsGroup("Running a part:")
    .option("--entrant <name>", "only this entrant; repeatable", collect)
    .option("--model <name>", "only this model; repeatable", collect)
    .option("--instance <name>", "only this instance; repeatable", collect)
    .option("--shard <i/n>", "only the i-th of n parts, counting from 1", shard)
    .option("--redo", "run the chosen runs again, and set aside those of a solver or instance that has changed")
    .optionsGroup("Suite files:")
    .option("--root <folder>", "where the suite's paths start (default: the suite file's folder)")
    .addHelpText("after", EXAMPLES)
    .addCommand(mergeCommand())
    .action(async (model: string | undefined, data: string[], options: BenchOptions) => {
      const { bench } = await import("../bench/command.js");
      process.exitCode = await bench(model, data, options);
    });
}

function mergeCommand(): Command {
  return new Command("merge")
    .description("join result folders, and report on them together")
    .argument("<folders...>", "result folders, which are left as they are")
    .option("--out <folder>", 'where the joined results go (default: "bench-results")')
    .action(async (folders: string[], _options: unknown, command: Command) => {
      const { merge } = await import("../bench/command.js");
      // `bench` has an option of the same name, and reads it first.
      process.exitCode = merge(folders, command.optsWithGlobals<BenchOptions>().out);
    });
}

function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

function positiveInteger(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= LARGEST_NUMBER) return Number(text);
  throw new InvalidArgumentError(`Expected a whole number from 1 to ${LARGEST_NUMBER}.`);
}

function shard(text: string): BenchOptions["shard"] {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError("Expected I/N with I from 1 to N, such as 2/8.");
}
