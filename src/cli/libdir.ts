import { Command } from "commander";
import { portableLibrary } from "../minizinc/paths.js";

export function libdirCommand(): Command {
  return new Command("libdir")
    .description("print the folder of the stretch library for other solvers")
    .addHelpText("after", '\nExample:\n  minizinc --solver gecode -I "$(ts-stretch libdir)" model.mzn')
    .action(() => console.log(portableLibrary));
}
