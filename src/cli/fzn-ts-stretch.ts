import { Command, Option } from "commander";
import type { SolverFlags } from "../driver/solver/start-run.js";
import { solveFile } from "./fzn/solve-file.js";
import { addSolverFlags } from "./solver-flags.js";

/** Filled in by the build. */
declare const PACKAGE_VERSION: string;

const program = new Command("fzn-ts-stretch")
  .description(
    'Solves a FlatZinc file. For a MiniZinc model, use "ts-stretch solve" or "minizinc --solver ts-stretch".',
  )
  .argument("<file.fzn>", 'the FlatZinc file, or "-" for standard input')
  .addOption(new Option("--notes <level>").choices(["progress", "roster"]).hideHelp())
  .addOption(new Option("--early").hideHelp());
addSolverFlags(program).version(PACKAGE_VERSION).parse();
solveFile(program.args[0], program.opts<SolverFlags>());
