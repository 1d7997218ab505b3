import type { Standing } from "../scoring/standings.js";
import { percent, times } from "./wording.js";

export interface StandingColumn {
  readonly heading: string;
  readonly meaning: string;
  text(standing: Standing): string;
}

const COLUMNS: readonly StandingColumn[] = [
  {
    heading: "Borda score",
    meaning: "The MiniZinc Challenge's score: a point for each rival beaten on an instance; ties are shared by speed.",
    text: ({ borda }) => borda.toFixed(2),
  },
  {
    heading: "solved",
    meaning: "A proof, or a solution where the model has no objective.",
    text: ({ solved, instances }) => `${solved}/${instances}`,
  },
  {
    heading: "answered",
    meaning: "A proof or any solution.",
    text: ({ answered, instances }) => `${answered}/${instances}`,
  },
  {
    heading: "wrong",
    meaning: "A rejected solution, or a claim that a checked solution refutes. It scores nothing.",
    text: ({ wrong }) => (wrong > 0 ? String(wrong) : ""),
  },
  {
    heading: "speed vs best other",
    meaning:
      "The time of each instance's fastest other entrant over this one's, as a geometric mean; above 1 is faster. " +
      "An unsolved run counts as the time limit.",
    text: ({ againstOthers }) => (againstOthers === undefined ? "" : times(againstOthers)),
  },
  {
    heading: "vs other solvers",
    meaning: "The same, leaving out the other entrants of its own solver.",
    text: ({ againstOtherSolvers }) => (againstOtherSolvers === undefined ? "" : times(againstOtherSolvers)),
  },
  {
    heading: "median gap",
    meaning: "The distance from the reference objective. No solution is an infinite gap.",
    text: ({ medianGap }) => gapText(medianGap),
  },
  {
    heading: "median bound gap",
    meaning: "How far the proven bound stays short of the reference objective. No bound is an infinite gap.",
    text: ({ medianBoundGap }) => gapText(medianBoundGap).replace("+", ""),
  },
];

function gapText(gap: number | undefined): string {
  return gap === undefined ? "" : gap === Infinity ? "∞" : percent(gap);
}

/** The columns that say something about these standings. */
export function standingColumns(standings: readonly Standing[]): StandingColumn[] {
  return COLUMNS.filter((column) => standings.some((standing) => column.text(standing) !== ""));
}
