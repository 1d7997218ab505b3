import { z } from "zod";
import { nameSchema } from "../files.js";

// The stored form of a run. Times are in milliseconds from the start of MiniZinc, and memory is in megabytes.
// A record repeats its entrant and instance, so that runs can be written at once, and merged, without an index.

const entrantSchema = z.object({
  name: nameSchema,
  /** Its place in the suite, which orders the reports. */
  position: z.int(),
  solver: z.string(),
  solverVersion: z.string(),
  webAssembly: z.boolean(),
  flags: z.array(z.string()),
  /** A fingerprint of the solver's executable and its own library. */
  build: z.string(),
  /** The names of its library folders, and a fingerprint of what they hold. */
  libraries: z.array(z.string()),
  librariesDigest: z.string(),
});

const instanceSchema = z.object({
  model: nameSchema,
  name: nameSchema,
  position: z.int(),
  /** A fingerprint of the model and the data. */
  digest: z.string(),
  reference: z.number().optional(),
});

/** What all runs in a folder share. */
const settingsSchema = z.object({
  timeLimit: z.number().positive(),
  memoryLimit: z.number().positive().optional(),
  minizinc: z.string(),
});

/** What may differ within a folder; the reports then say so. */
const machineSchema = z.object({
  host: z.string(),
  processor: z.string(),
  cores: z.int(),
  memory: z.number(),
  system: z.string(),
  node: z.string(),
  jobs: z.int(),
});

export const statusSchema = z.enum([
  "SATISFIED",
  "ALL_SOLUTIONS",
  "OPTIMAL_SOLUTION",
  "UNSATISFIABLE",
  "UNBOUNDED",
  "UNSAT_OR_UNBOUNDED",
  "UNKNOWN",
  "ERROR",
]);

export const methodSchema = z.enum(["satisfy", "minimize", "maximize"]);

const measurementSchema = z.object({
  status: statusSchema,
  failure: z.enum(["error", "hang", "out-of-memory"]).optional(),
  message: z.string().optional(),
  method: methodSchema.optional(),
  compileTime: z.number().optional(),
  /** When the proof arrived, or else the last solution. */
  answerTime: z.number().optional(),
  totalTime: z.number(),
  peakMemory: z.number().optional(),
  /** Each solution's time and objective value. */
  objectives: z.array(z.tuple([z.number(), z.number()])),
  statistics: z.record(z.string(), z.union([z.number(), z.string()])),
  /** The last solution, as MiniZinc data. */
  solution: z.string().optional(),
});

const checkSchema = z.object({
  verdict: z.enum(["accepted", "rejected", "inconclusive"]),
  solver: z.string().optional(),
  message: z.string().optional(),
});

export const recordSchema = z.object({
  version: z.literal(1),
  entrant: entrantSchema,
  instance: instanceSchema,
  /** Counts from 1. */
  repetition: z.int().positive(),
  /** The seed that a model with random data was compiled with. Runs under different ones solved different problems. */
  dataSeed: z.int().optional(),
  settings: settingsSchema,
  machine: machineSchema,
  startedAt: z.string(),
  ...measurementSchema.shape,
  check: checkSchema.optional(),
});

export type EntrantRecord = z.infer<typeof entrantSchema>;
export type InstanceRecord = z.infer<typeof instanceSchema>;
export type Machine = z.infer<typeof machineSchema>;
export type Status = z.infer<typeof statusSchema>;
export type Measurement = z.infer<typeof measurementSchema>;
export type Check = z.infer<typeof checkSchema>;
export type RunRecord = z.infer<typeof recordSchema>;

/** What is known of a run before it starts. */
export type RunHeader = Pick<RunRecord, "entrant" | "instance" | "repetition" | "dataSeed" | "settings">;

export function instanceLabel({ model, name }: Pick<InstanceRecord, "model" | "name">): string {
  return model === name ? name : `${model}/${name}`;
}

/** Equal for two runs exactly when one would replace the other. */
export function runKey({ instance, entrant, repetition }: RunHeader): string {
  return JSON.stringify([instanceLabel(instance), entrant.name, repetition]);
}

export function finalObjective({ objectives }: Measurement): number | undefined {
  return objectives.at(-1)?.[1];
}

/** The best that any solution can be, as far as the solver has shown: its `objectiveBound`, or a proven optimum. */
export function objectiveBound(measurement: Measurement): number | undefined {
  const { objectiveBound } = measurement.statistics;
  if (measurement.status === "OPTIMAL_SOLUTION") return finalObjective(measurement);
  const isOpen = measurement.status === "SATISFIED" || measurement.status === "UNKNOWN";
  return isOpen && measurement.method !== "satisfy" && typeof objectiveBound === "number" ? objectiveBound : undefined;
}
