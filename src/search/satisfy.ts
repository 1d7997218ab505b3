import type { Enumeration } from "./enumeration.js";
import { type Explorer, type Reporting, Result } from "./explorer.js";
import type { Sharing } from "./sharing.js";
import type { Strategy } from "./strategy.js";

/** Reports each assignment of the output variables once. */
export function* satisfy(
  explorer: Explorer,
  strategy: Strategy,
  enumeration: Enumeration,
  sharing?: Sharing,
): Reporting {
  for (let more = true; more;) {
    const result = yield* strategy.run();
    if (result === Result.OutOfConflicts) {
      explorer.restart();
      if (explorer.floor === 0) sharing?.collect();
    } else if (result === Result.Exhausted) {
      more = yield* enumeration.leaveLevel(explorer.failedLevel);
    } else {
      strategy.onSolution();
      yield "solution";
      more = yield* enumeration.leaveSolution();
    }
  }
}
