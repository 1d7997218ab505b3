import { basename } from "node:path";
import { CONFIGURATION_FILE } from "../solver-configuration.js";

/** One MiniZinc command line, dealt out to the compiler, the solver and the formatter of solutions. */
export interface Stages {
  readonly compiler: string[];
  readonly solver: string[];
  readonly formatter: string[];
  /** Milliseconds for the whole run, and for the solver alone. */
  timeLimit?: number;
  solverTimeLimit?: number;
}

interface Route {
  /** The first is the spelling that is passed on. */
  readonly spellings: readonly string[];
  readonly takesValue?: boolean;
  readonly to: readonly ("compiler" | "solver" | "formatter")[];
}

/** Everything else goes to the compiler, which names what it does not know. */
const ROUTES: readonly Route[] = [
  { spellings: ["-a", "--all", "--all-solns", "--all-solutions"], to: ["solver"] },
  { spellings: ["-i", "--intermediate", "--intermediate-solutions"], to: ["solver"] },
  { spellings: ["-f", "--free-search"], to: ["solver"] },
  { spellings: ["-n", "--num-solutions"], takesValue: true, to: ["solver"] },
  { spellings: ["-p", "--parallel"], takesValue: true, to: ["solver"] },
  { spellings: ["-r", "--seed", "--random-seed"], takesValue: true, to: ["compiler", "solver"] },
  { spellings: ["-s", "--statistics"], to: ["compiler", "solver"] },
  { spellings: ["-s", "--solver-statistics"], to: ["solver"] },
  { spellings: ["-v", "--verbose"], to: ["compiler", "solver"] },
  { spellings: ["-v", "--verbose-solving"], to: ["solver"] },
  { spellings: ["--stretch"], takesValue: true, to: ["solver"] },
  { spellings: ["--verify"], to: ["solver"] },
  { spellings: ["--json-stream"], to: ["compiler", "formatter"] },
  ...["--output-time", "--unique", "--non-unique", "--canonicalize", "--no-output-comments"].map((flag): Route => ({
    spellings: [flag],
    to: ["formatter"],
  })),
  ...["--output-to-file", "-o", "--soln-sep", "--soln-comma", "--search-complete-msg", "--unsat-msg"].map(
    (flag): Route => ({ spellings: [flag], takesValue: true, to: ["formatter"] }),
  ),
];

const WITHOUT_SOLVING = /^(-c|--compile|-e|--(model|instance)-\w+-only|--ozn-file|-h|--help|--version|--solvers.*)$/;

export function runsSolver(commandLine: readonly string[]): boolean {
  return !commandLine.some((word) => WITHOUT_SOLVING.test(word));
}

/** Undefined unless the command line solves with ts-stretch: WebAssembly can do all else by itself. */
export function splitIntoStages(commandLine: readonly string[]): Stages | undefined {
  const solver = commandLine.find((_word, index) => commandLine[index - 1] === "--solver");
  if (basename(solver ?? "") !== CONFIGURATION_FILE || !runsSolver(commandLine)) return undefined;

  const stages: Stages = { compiler: [], solver: [], formatter: [] };
  for (let index = 0; index < commandLine.length; index++) {
    const word = commandLine[index];
    const route = ROUTES.find(({ spellings }) => spellings.includes(word));
    if (route) {
      const words = route.takesValue ? [route.spellings[0], commandLine[++index]] : [route.spellings[0]];
      for (const stage of route.to) stages[stage].push(...words);
    } else if (word === "--fzn-flag") stages.solver.push(commandLine[++index]);
    else if (word === "--time-limit") stages.timeLimit = Number(commandLine[++index]) || undefined;
    else if (word === "-t" || word === "--solver-time-limit") {
      stages.solverTimeLimit = Number(commandLine[++index]) || undefined;
    } else stages.compiler.push(word);
  }
  return stages;
}
