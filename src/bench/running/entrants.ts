import { basename } from "node:path";
import { SOLVER_ID } from "../../driver/solver/configuration.js";
import { portableLibrary } from "../../minizinc/paths.js";
import { InputError } from "../../support/input-error.js";
import { digestPaths, stampPaths } from "../digest.js";
import type { EntrantRecord } from "../results/record.js";
import type { EntrantSpecification } from "../suite.js";
import type { Solver } from "./solvers.js";

export class Entrant {
  readonly record: EntrantRecord;
  readonly libraries: readonly string[];
  private readonly stamp: string;

  constructor(
    { name, flags, libraries }: EntrantSpecification,
    position: number,
    readonly solver: Solver,
  ) {
    this.libraries = libraries ?? (solver.id === SOLVER_ID ? [] : [portableLibrary]);
    this.stamp = this.currentStamp();
    this.record = {
      name,
      position,
      solver: solver.id,
      solverVersion: solver.version,
      webAssembly: solver.webAssembly,
      // MiniZinc drops `-f` for an external solver that lacks it, but a built-in one fails on it.
      flags: flags.filter((flag) => flag !== "-f" || solver.standardFlags.includes(flag)),
      build: digestPaths(solver.parts),
      libraries: this.libraries.map((library) => basename(library)),
      librariesDigest: digestPaths(this.libraries),
    };
  }

  /** How many cores its flags ask for. */
  get threads(): number {
    const { flags } = this.record;
    const value = flags.find((_, index) => ["-p", "--parallel"].includes(flags[index - 1]));
    return Math.max(1, Number.parseInt(value ?? "") || 1);
  }

  /** A solver that cannot show solutions as it goes prints its best one only once the time is up. */
  get reportsEarly(): boolean {
    return ["-i", "-a"].some((flag) => this.solver.standardFlags.includes(flag));
  }

  /** The first repetition has the solver's own seed, and each later one its number, unless the flags fix a seed. */
  flagsFor(repetition: number): string[] {
    const { flags } = this.record;
    const hasSeed = flags.some((flag) => ["-r", "--seed", "--random-seed"].includes(flag));
    const needsSeed = repetition > 1 && !hasSeed && this.solver.standardFlags.includes("-r");
    return needsSeed ? [...flags, "-r", String(repetition)] : flags;
  }

  /** Guards against a rebuild in the middle of a comparison. It must be quick, as other runs are being timed. */
  assertUnchanged(): void {
    if (this.currentStamp() === this.stamp) return;
    const { name, build, librariesDigest } = this.record;
    if (digestPaths(this.solver.parts) === build && digestPaths(this.libraries) === librariesDigest) return;
    throw new InputError(`the solver or libraries of "${name}" changed during the comparison; start again with --redo`);
  }

  private currentStamp(): string {
    return stampPaths([...this.solver.parts, ...this.libraries]);
  }
}
