// The commands that make ts-stretch known to MiniZinc, and its library to other solvers.
import { Command } from "commander";
import { portableLibrary } from "../minizinc/paths.js";

const MISSING_MINIZINC = `No minizinc is on the PATH. Get it from https://www.minizinc.org or your package manager, and it will find ts-stretch.
"ts-stretch solve model.mzn" works without it.`;

export function installCommand(): Command {
  return new Command("install")
    .description('register the solver with MiniZinc, for "minizinc --solver ts-stretch" and the IDE')
    .action(async () => {
      const { install } = await import("../minizinc/installation.js");
      const { installedMiniZinc } = await import("../minizinc/minizinc.js");
      console.log(`Wrote ${await install()}`);
      if (installedMiniZinc()) console.log("Try: minizinc --solver ts-stretch model.mzn");
      else console.error(MISSING_MINIZINC);
    });
}

export function uninstallCommand(): Command {
  return new Command("uninstall").description("remove the solver from MiniZinc").action(async () => {
    const { uninstall } = await import("../minizinc/installation.js");
    const { file, removed } = await uninstall();
    console.log(removed ? `Removed ${file}` : `Nothing to remove: there is no ${file}`);
  });
}

export function libdirCommand(): Command {
  return new Command("libdir")
    .description("print the folder of the stretch library for other solvers")
    .addHelpText("after", '\nExample:\n  minizinc --solver gecode -I "$(ts-stretch libdir)" model.mzn')
    .action(() => console.log(portableLibrary));
}
