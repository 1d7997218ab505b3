import { basename, dirname, extname, resolve } from "node:path";
import { z } from "zod";
import { InputError } from "../support/input-error.js";
import { nameSchema, readVersionedJson } from "./files.js";

/** What to race, on what. Paths are absolute, and times are in milliseconds. */
export interface Suite {
  readonly timeLimit: number;
  /** In megabytes. */
  readonly memoryLimit?: number;
  readonly entrants: readonly EntrantSpecification[];
  readonly instances: readonly InstanceSpecification[];
}

export interface EntrantSpecification {
  readonly name: string;
  /** A solver id, its last part, or the path of a `.msc` file. */
  readonly solver: string;
  readonly flags: readonly string[];
  /** Replaces the portable library. */
  readonly libraries?: readonly string[];
  /** Leave the entrant out, rather than fail, where MiniZinc does not know the solver. */
  readonly optional?: boolean;
}

export interface InstanceSpecification {
  readonly model: string;
  readonly name: string;
  /** The model, then its data. */
  readonly files: readonly string[];
  /** Folders that the model includes from, whoever solves it. */
  readonly libraries: readonly string[];
  /** A published objective value. */
  readonly reference?: number;
}

/** MiniZinc reads its limit as a 32-bit integer. */
const MAX_TIME_LIMIT = 2 ** 31 - 1;

const DEFAULT_TIME_LIMIT = 20_000;

const DEFAULT_ENTRANTS = ["ts-stretch", "gecode", "chuffed"].map((name) => ({
  name,
  solver: name,
  flags: [],
  optional: true,
}));

const pathSchema = z.string().min(1);

const entrantSchema = z.strictObject({
  name: nameSchema,
  solver: z.string().min(1),
  flags: z.array(z.string()).default([]),
  libraries: z.array(pathSchema).optional(),
  optional: z.boolean().optional(),
});

const instanceSchema = z.preprocess(
  (entry) => (typeof entry === "string" ? { data: entry } : entry),
  z.strictObject({
    name: nameSchema.optional(),
    data: z.preprocess((data) => (typeof data === "string" ? [data] : data), z.array(pathSchema).min(1)),
    reference: z.number().optional(),
  }),
);

const modelSchema = z.strictObject({
  name: nameSchema.optional(),
  model: pathSchema,
  libraries: z.array(pathSchema).default([]),
  instances: z.array(instanceSchema).default([]),
});

const suiteSchema = z.strictObject({
  version: z.literal(1),
  description: z.string().optional(),
  timeLimit: z.int().positive().max(MAX_TIME_LIMIT).default(DEFAULT_TIME_LIMIT),
  memoryLimit: z.int().positive().optional(),
  entrants: z.array(entrantSchema).min(1).default(DEFAULT_ENTRANTS),
  models: z.array(modelSchema).min(1),
});

/** Reads a suite file. The paths in it count from `root`. */
export function readSuite(file: string, root: string = dirname(file)): Suite {
  const { timeLimit, memoryLimit, entrants, models } = readVersionedJson(file, suiteSchema);
  return {
    timeLimit,
    memoryLimit,
    entrants: entrants.map((entrant) => ({
      ...entrant,
      solver: entrant.solver.endsWith(".msc") ? resolve(root, entrant.solver) : entrant.solver,
      libraries: entrant.libraries?.map((library) => resolve(root, library)),
    })),
    instances: models.flatMap((model) => instancesOf(model, root)),
  };
}

/** The suite of one model, with each data file as an instance. */
export function suiteOfModel(model: string, dataFiles: readonly string[]): Suite {
  const instances = dataFiles.map((file) => ({ data: [file] }));
  return {
    timeLimit: DEFAULT_TIME_LIMIT,
    entrants: DEFAULT_ENTRANTS,
    instances: instancesOf({ model, libraries: [], instances }, "."),
  };
}

/** Reads `ts-stretch -p 2`: the flags begin at the first dash after a blank, so a path may hold blanks. */
export function parseEntrant(text: string): EntrantSpecification {
  const name = text.trim();
  if (!nameSchema.safeParse(name).success) throw new InputError("--solver needs the name of a solver");
  const [solver] = name.split(/\s+(?=-)/);
  return { name, solver, flags: name.slice(solver.length).split(/\s+/).filter(Boolean) };
}

function instancesOf(entry: z.infer<typeof modelSchema>, root: string): InstanceSpecification[] {
  const model = entry.name ?? stem(entry.model);
  const libraries = entry.libraries.map((library) => resolve(root, library));
  const instances = entry.instances.length > 0 ? entry.instances : [{ name: model, data: [] }];
  return instances.map(({ name, data, reference }: z.infer<typeof instanceSchema>) => ({
    model,
    name: name ?? data.map(stem).join("+"),
    files: [entry.model, ...data].map((file) => resolve(root, file)),
    libraries,
    reference,
  }));
}

function stem(path: string): string {
  return basename(path, extname(path));
}
