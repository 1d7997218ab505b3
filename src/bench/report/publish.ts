import type { ResultFolder } from "../results/folder.js";
import { compare, type Comparison } from "../scoring/comparison.js";
import { csvReport } from "./csv.js";
import { pageReport } from "./page.js";

export const CSV_FILE = "results.csv";
export const PAGE_FILE = "report.html";

/** Writes the reports on all that the folder holds. An empty folder has none. */
export function publish(folder: ResultFolder): Comparison | undefined {
  const records = folder.read();
  if (records.length === 0) return undefined;
  const comparison = compare(records);
  folder.write(CSV_FILE, csvReport(comparison.runs));
  folder.write(PAGE_FILE, pageReport(comparison));
  return comparison;
}
