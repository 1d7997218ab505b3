import { Command } from "commander";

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
