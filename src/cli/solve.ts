import { Command, Option } from "commander";
import { addSolverFlags, type SolverFlags } from "./solver-flags.js";

export interface SolveOptions extends SolverFlags {
  readonly cmdlineData?: readonly string[];
  readonly searchDir?: readonly string[];
  readonly outputMode?: "item" | "dzn" | "json";
  readonly picture?: string;
  readonly embedded?: boolean;
}

const EXAMPLES = `
Examples:
  ts-stretch solve roster.mzn
  ts-stretch solve ward.mzn ward.dzn -f -t 10000 --picture ward.svg
  ts-stretch solve plan.mzn -D "days = 28" -a`;

export function solveCommand(): Command {
  const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
  const command = new Command("solve")
    .description("solve a MiniZinc model, with the installed MiniZinc or else the embedded one")
    .argument("<model>", "a .mzn file")
    .argument("[data...]", ".dzn or .json files, or more of the model");
  return addSolverFlags(command)
    .option("-D, --cmdline-data <assignments>", 'data such as "n = 7"; may be repeated', collect)
    .option("-I, --search-dir <folder>", "look for included files here too; may be repeated", collect)
    .addOption(new Option("--output-mode <mode>", "how solutions are printed").choices(["item", "dzn", "json"]))
    .addOption(new Option("--picture <file.svg>", "draw the last solution's sequences").conflicts("outputMode"))
    .option("--embedded", "use the embedded MiniZinc even if one is installed")
    .addHelpText("after", EXAMPLES)
    .action(async (model: string, data: string[], options: SolveOptions) => {
      const { solve } = await import("./solve-run.js");
      process.exitCode = await solve([model, ...data], options);
    });
}
