import { Command, InvalidArgumentError, Option } from "commander";
import { writeFileSync } from "node:fs";
import type { ValueLimits } from "../picture/automaton-dot.js";
import type { AutomatonFormat } from "../picture/automaton.js";

interface AutomatonOptions {
  readonly format: AutomatonFormat;
  readonly sequence?: readonly (number | string)[];
  readonly output?: string;
}

const EXAMPLES = `
Examples:
  ts-stretch automaton 1:2..4 2:2..3 3:1..6 6:2..2 > automaton.svg
  ts-stretch automaton 1:2..4 2:2..3 3:1..6 6:2..2 --sequence 6,6,3,1,1,1,6,6 -o run.svg
  ts-stretch automaton Off:2.. Day:3..5 Night:2..3 --format mzn`;

export function automatonCommand(): Command {
  return (
    new Command("automaton")
      .description("draw the automaton of a stretch_path, or write it as a call of regular")
      .argument("<limits...>", "VALUE:MIN..MAX for each listed value; VALUE:MIN.. has no maximum", parseLimits)
      .addOption(new Option("--format <format>", "what to write").choices(["svg", "dot", "mzn"]).default("svg"))
      .option("--sequence <values>", "mark the run of these values, or say which stretch breaks which limit", parseList)
      .option("-o, --output <file>", "write to this file instead of standard output")
      // The limits of a negative value look like an option.
      .allowUnknownOption()
      .addHelpText("after", EXAMPLES)
      .action(async (limits: ValueLimits[], { format, sequence, output }: AutomatonOptions) => {
        const { showAutomaton } = await import("../picture/automaton.js");
        const { text, faults } = await showAutomaton(limits, format, sequence);
        if (output === undefined) process.stdout.write(text);
        else writeFileSync(output, text);
        for (const fault of faults) console.error(fault);
        if (faults.length > 0) process.exitCode = 1;
      })
  );
}

function parseLimits(text: string, earlier: ValueLimits[] = []): ValueLimits[] {
  const match = /^(.+):(-?\d+)\.\.(-?\d+)?$/.exec(text);
  if (!match) throw new InvalidArgumentError("It must be VALUE:MIN..MAX, such as 1:2..4 or Night:2..3.");
  const maximum = match[3] === undefined ? Infinity : parseInteger(match[3]);
  return [...earlier, { value: parseValue(match[1]), minimum: parseInteger(match[2]), maximum }];
}

function parseList(text: string): (number | string)[] {
  const items = text.trim().replace(/^\[\s*(.*?)\s*\]$/s, "$1");
  return items.split(items.includes(",") && /\p{L}/u.test(items) ? /\s*,\s*/ : /\s*,\s*|\s+/).map(parseValue);
}

/** A name holds a letter. */
function parseValue(text: string): number | string {
  return /\p{L}/u.test(text) ? text.trim() : parseInteger(text);
}

function parseInteger(text: string): number {
  if (/^-?\d+$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
  throw new InvalidArgumentError(`"${text}" is not a whole number within ±2^53.`);
}
