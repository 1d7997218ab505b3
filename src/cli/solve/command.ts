import { Command } from "commander";
import { addSolveOptions, type SolveOptions } from "./options.js";

const EXAMPLES = `
Examples:
  ts-stretch solve roster.mzn
  ts-stretch solve ward.mzn ward.dzn -f -t 10000 --picture ward.svg
  ts-stretch solve month.mzn staff.csv need.csv -f -t 10000 -o roster.xlsx
  ts-stretch solve ward.mzn ward.dzn -f -t 10000 --explain
  ts-stretch solve plan.mzn -D "days = 28" -a`;

export function solveCommand(): Command {
  const command = new Command("solve")
    .description("solve a MiniZinc model, with the installed MiniZinc or else the embedded one")
    .argument("<model>", "a .mzn file")
    .argument("[data...]", ".dzn, .json, .csv or .xlsx files, or more of the model");
  return addSolveOptions(command)
    .addHelpText("after", EXAMPLES)
    .action(async (model: string, data: string[], options: SolveOptions) => {
      const { solve } = await import("./run.js");
      process.exitCode = await solve([model, ...data], options);
    });
}
