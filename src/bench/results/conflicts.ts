import { instanceLabel, type RunHeader } from "./record.js";

/** Why a run cannot share a folder with some others. */
export interface Conflict {
  readonly subject: "settings" | "entrant" | "instance";
  readonly reason: string;
}

type Facts = Readonly<Record<string, string>>;

/** Returns a function that tells whether a run was made differently from `runs`, which agree among themselves. */
export function conflictFinder(runs: readonly RunHeader[]): (other: RunHeader) => Conflict | undefined {
  const byEntrant = new Map(runs.map((run) => [run.entrant.name, run]));
  const byInstance = new Map(runs.map((run) => [instanceLabel(run.instance), run]));
  return (other) => {
    const settings = difference(settingsFacts, other, runs.at(0));
    if (settings) return { subject: "settings", reason: `runs with ${settings}` };
    const entrant = difference(entrantFacts, other, byEntrant.get(other.entrant.name));
    if (entrant) return { subject: "entrant", reason: `runs of "${other.entrant.name}" with ${entrant}` };
    const instance = difference(instanceFacts, other, byInstance.get(instanceLabel(other.instance)));
    if (instance) return { subject: "instance", reason: `runs of "${instanceLabel(other.instance)}" with ${instance}` };
    return undefined;
  };
}

function difference(factsOf: (run: RunHeader) => Facts, other: RunHeader, own?: RunHeader): string | undefined {
  if (!own) return undefined;
  const [found, expected] = [factsOf(other), factsOf(own)];
  const fact = Object.keys(found).find((name) => found[name] !== expected[name]);
  return fact && `${fact} (${found[fact]}, not ${expected[fact]})`;
}

function settingsFacts({ settings }: RunHeader): Facts {
  return {
    "another time limit": `${settings.timeLimit} ms`,
    "another memory limit": settings.memoryLimit === undefined ? "none" : `${settings.memoryLimit} MB`,
    "another MiniZinc": settings.minizinc,
  };
}

function entrantFacts({ entrant }: RunHeader): Facts {
  return {
    "another solver": `${entrant.solver} ${entrant.solverVersion}`,
    "other flags": JSON.stringify(entrant.flags),
    "another build of the solver": entrant.build,
    "other libraries": entrant.librariesDigest,
  };
}

function instanceFacts({ instance }: RunHeader): Facts {
  return { "another model or other data": instance.digest };
}
