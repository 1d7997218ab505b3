#!/usr/bin/env node
import { Command } from "commander";
import { packageVersion } from "../minizinc/paths.js";
import { InputError } from "../support/input-error.js";
import { automatonCommand } from "./automaton.js";
import { benchCommand } from "./bench.js";
import { installCommand, libdirCommand, uninstallCommand } from "./install.js";
import { playgroundCommand } from "./playground.js";
import { solveCommand } from "./solve/command.js";

const program = new Command("ts-stretch")
  .description("A learning MiniZinc solver with a native stretch_path")
  .version(packageVersion())
  .addCommand(solveCommand())
  .addCommand(playgroundCommand())
  .addCommand(benchCommand())
  .addCommand(automatonCommand())
  .addCommand(installCommand())
  .addCommand(uninstallCommand())
  .addCommand(libdirCommand());

// A reader that has seen enough, such as `head`, ends the command quietly.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") process.exit(0);
  fail(error);
});
await program.parseAsync().catch(fail);

/** Faults of the input and of the system get one line. Anything else is a bug, and keeps its stack trace. */
function fail(error: unknown): never {
  if (!(error instanceof InputError || (error instanceof Error && "syscall" in error))) throw error;
  console.error(`ts-stretch: ${error.message}`);
  process.exit(1);
}
