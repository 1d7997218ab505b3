// How MiniZinc knows ts-stretch.

export const SOLVER_NAME = "ts-stretch";
/** `--solver` matches the last part of an id. */
export const SOLVER_ID = `org.ts-stretch.${SOLVER_NAME}`;
export const CONFIGURATION_FILE = `${SOLVER_NAME}.msc`;

/** A solver as MiniZinc's `.msc` files and `--solvers-json` describe it. */
export interface SolverConfiguration {
  readonly id: string;
  readonly name: string;
  readonly version: string;
  readonly description?: string;
  readonly executable?: string | readonly string[];
  readonly mznlib?: string;
  readonly tags?: readonly string[];
  readonly stdFlags?: readonly string[];
  readonly extraFlags?: readonly (readonly [name: string, description: string, type: string, initial: string])[];
}

export function configurationOf(
  version: string,
  executable: string[],
  mznlib: string,
): Required<SolverConfiguration> & { executable: string[] } {
  return {
    id: SOLVER_ID,
    name: SOLVER_NAME,
    version,
    description: "A learning solver with a native stretch_path",
    executable,
    mznlib,
    tags: ["cp", "lcg", "int", "set", "restart"],
    stdFlags: ["-a", "-n", "-i", "-f", "-s", "-v", "-r", "-t", "-p"],
    extraFlags: [
      ["--stretch", "How stretch constraints are posted", "opt:native:regular", "native"],
      ["--verify", "Check each solution against the original constraints", "bool", "false"],
    ],
  };
}
