import { SOLVER_NAME } from "../../driver/solver/configuration.js";
import { listSolvers } from "../../minizinc/minizinc.js";
import { InputError } from "../../support/input-error.js";
import { digestPaths, drawsRandomData, withLocalIncludes } from "../digest.js";
import { groupBy } from "../../support/arrays.js";
import { instanceLabel, type InstanceRecord, type RunHeader } from "../results/record.js";
import type { EntrantSpecification, InstanceSpecification, Suite } from "../suite.js";
import type { Bench } from "./bench.js";
import { Entrant } from "./entrants.js";

export interface PlannedRun {
  readonly header: RunHeader;
  readonly entrant: Entrant;
  readonly instance: InstanceSpecification;
}

/** Which part of a suite to run. Whatever is left out stands for all. */
export interface Selection {
  readonly entrant?: readonly string[];
  readonly model?: readonly string[];
  readonly instance?: readonly string[];
  readonly repeat: number;
  /** `index` counts from 1. */
  readonly shard?: { readonly index: number; readonly count: number };
}

export interface Plan {
  readonly runs: readonly PlannedRun[];
  /** The names of optional entrants whose solver is missing. */
  readonly leftOut: readonly string[];
}

export async function planRuns(bench: Bench, suite: Suite, selection: Selection): Promise<Plan> {
  const instances = selectInstances(suite.instances, selection).map((instance) => ({
    instance,
    record: recordOf(instance, suite.instances.indexOf(instance)),
    isRandom: drawsRandomData([...withLocalIncludes(instance.files), ...instance.libraries]),
  }));
  const { entrants, leftOut } = await selectEntrants(bench, suite.entrants, selection.entrant);
  const settings = { timeLimit: suite.timeLimit, memoryLimit: suite.memoryLimit, minizinc: bench.minizincVersion };

  // A shard takes whole heats, so that the entrants on one instance meet the same machine.
  const repetitions = Array.from({ length: selection.repeat }, (_, index) => index + 1);
  const heats = repetitions.flatMap((repetition) => instances.map((entry) => ({ ...entry, repetition })));
  const { shard = { index: 1, count: 1 } } = selection;
  const runs = heats
    .filter((_, index) => index % shard.count === shard.index - 1)
    .flatMap(({ instance, record, repetition, isRandom }) =>
      entrants.map((entrant) => ({
        header: {
          entrant: entrant.record,
          instance: record,
          repetition,
          dataSeed: isRandom ? repetition : undefined,
          settings,
        },
        entrant,
        instance,
      })),
    );
  return { runs, leftOut };
}

function selectInstances(all: readonly InstanceSpecification[], selection: Selection): InstanceSpecification[] {
  assertDistinct("instance", all.map(instanceLabel));
  const ofModels = select("model", all, selection.model, ({ model }) => [model]);
  return select("instance", ofModels, selection.instance, (instance) => [instanceLabel(instance), instance.name]);
}

function recordOf(
  { model, name, files, libraries, reference }: InstanceSpecification,
  position: number,
): InstanceRecord {
  return { model, name, position, digest: digestPaths([...withLocalIncludes(files), ...libraries]), reference };
}

async function selectEntrants(
  bench: Bench,
  all: readonly EntrantSpecification[],
  names: readonly string[] | undefined,
): Promise<{ entrants: Entrant[]; leftOut: string[] }> {
  assertDistinct(
    "entrant",
    all.map(({ name }) => name),
  );
  const entrants = [];
  const leftOut = [];
  for (const specification of select("entrant", all, names, ({ name }) => [name])) {
    const solver = await bench.findSolver(specification.solver);
    if (solver) entrants.push(new Entrant(specification, all.indexOf(specification), solver));
    else if (specification.optional && !names) leftOut.push(specification.name);
    else throw await unknownSolver(bench, specification.solver);
  }
  return { entrants, leftOut };
}

async function unknownSolver({ minizinc }: Bench, solver: string): Promise<InputError> {
  const known = new Set([SOLVER_NAME, ...(await listSolvers(minizinc)).map(({ id }) => id.split(".").at(-1))]);
  return new InputError(`the ${minizinc.kind} MiniZinc knows no solver "${solver}"; it knows ${[...known].join(", ")}`);
}

/** The items that go by one of the wanted names. An item's first name is the one shown in errors. */
function select<Item>(
  kind: string,
  items: readonly Item[],
  wanted: readonly string[] | undefined,
  namesOf: (item: Item) => string[],
): Item[] {
  if (!wanted) return [...items];
  const unknown = wanted.find((name) => !items.some((item) => namesOf(item).includes(name)));
  if (unknown !== undefined) {
    const known = new Set(items.map((item) => `"${namesOf(item)[0]}"`));
    throw new InputError(`there is no ${kind} "${unknown}"; choose from ${[...known].join(", ")}`);
  }
  return items.filter((item) => namesOf(item).some((name) => wanted.includes(name)));
}

function assertDistinct(kind: string, names: readonly string[]): void {
  const repeated = groupBy(names, String).find((group) => group.length > 1);
  if (repeated) throw new InputError(`two ${kind}s are both named "${repeated[0]}"; a suite file can name them apart`);
}
