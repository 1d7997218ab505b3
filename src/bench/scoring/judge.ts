import { finalObjective, objectiveBound, type RunRecord } from "../results/record.js";
import { cost, type JudgedRun, type Objection } from "./outcome.js";

/** Holds the runs on one instance against their checks and against each other. */
export function judge(runs: readonly RunRecord[]): JudgedRun[] {
  const witnesses = runs.filter((run) => run.solution !== undefined && run.check?.verdict !== "rejected");
  const checked = witnesses.filter((run) => run.check?.verdict === "accepted");

  function objectionTo(run: RunRecord): Objection | undefined {
    if (run.check?.verdict === "rejected") {
      return { kind: "wrong", reason: `${run.check.solver} rejects its solution` };
    }
    const proof = checked.find((witness) => refutes(witness, run));
    if (proof) return { kind: "wrong", reason: `it claims ${claim(run)}, but ${finding(proof, "a checked")}` };
    const doubt = witnesses.find((witness) => refutes(witness, run));
    if (doubt) return { kind: "disputed", reason: `it claims ${claim(run)}, but ${finding(doubt, "an unchecked")}` };
    const isUnchecked = witnesses.includes(run) && !checked.includes(run);
    const opponent = runs.find((other) => (isUnchecked && refutes(run, other)) || disagreeOnBoundedness(run, other));
    if (opponent) return { kind: "disputed", reason: `"${opponent.entrant.name}" claims ${claim(opponent)}` };
    return undefined;
  }

  return runs.map((run) => ({ ...run, objection: objectionTo(run) }));
}

/** Whether the witness's solution, if it is one, shows the claimant's status or bound to be false. */
function refutes(witness: RunRecord, claimant: RunRecord): boolean {
  if (witness.dataSeed !== claimant.dataSeed) return false;
  const bound = objectiveBound(claimant);
  if (bound !== undefined) return isClearlyBelow(cost(witness), cost(claimant, bound));
  return claimant.status === "UNSATISFIABLE";
}

/** No single solution can settle these. */
function disagreeOnBoundedness(first: RunRecord, second: RunRecord): boolean {
  if (first.dataSeed !== second.dataSeed) return false;
  const statuses = [first.status, second.status];
  if (statuses.includes("UNBOUNDED") && statuses.includes("UNSATISFIABLE")) return true;
  return statuses.includes("OPTIMAL_SOLUTION") && statuses.some((status) => status.endsWith("UNBOUNDED"));
}

/** Solvers close a float objective only to within a tolerance. */
const FLOAT_TOLERANCE = 1e-6;

function isClearlyBelow(first?: number, second?: number): boolean {
  if (first === undefined || second === undefined) return false;
  const isExact = Number.isInteger(first) && Number.isInteger(second);
  return second - first > (isExact ? 0 : FLOAT_TOLERANCE * Math.max(1, Math.abs(second)));
}

function claim(run: RunRecord): string {
  const bound = objectiveBound(run);
  if (bound === undefined) return run.status;
  return run.status === "OPTIMAL_SOLUTION" ? `that ${bound} is optimal` : `a bound of ${bound}`;
}

function finding(witness: RunRecord, kind: string): string {
  const objective = finalObjective(witness);
  return `"${witness.entrant.name}" has ${kind} solution${objective === undefined ? "" : ` of ${objective}`}`;
}
