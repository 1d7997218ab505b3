import { Command } from "commander";

export function uninstallCommand(): Command {
  return new Command("uninstall").description("remove the solver from MiniZinc").action(async () => {
    const { uninstall } = await import("../minizinc/installation.js");
    const { file, removed } = await uninstall();
    console.log(removed ? `Removed ${file}` : `Nothing to remove: there is no ${file}`);
  });
}
