import { type Literal, variableOf } from "../../engine/literal.js";
import type { IntegerList } from "../../support/arrays.js";
import type { Reporting } from "../clause-learning.js";
import type { Exchange } from "../contract.js";
import type { Incumbent } from "../incumbent.js";
import type { Problem } from "../problem.js";
import type { Proposals } from "../proposals.js";

/** The first number of a message. A clause's literals follow, a bound, or the parts of a `Gain`. */
const enum Message {
  Clause,
  Bound,
  Gain,
}

/** A better solution of another search: its cost, and the decisions' values before and after the step to it. */
interface Gain {
  readonly cost: number;
  readonly before: Float64Array;
  readonly after: Float64Array;
}

/** What one search of a portfolio tells the others, and takes from them, between two slices. */
export class Sharing {
  private readonly clause: Float64Array;
  /** What the others know already, and the working solution at the start of the slice. */
  private knownCost = Infinity;
  private knownBound = -Infinity;
  private readonly before: Float64Array;

  /**
   * The first `commonVariables` Boolean variables mean the same in every search. Clauses may rest on a bound on the
   * objective, so pass 0 unless all the searches treat that bound alike.
   */
  constructor(
    private readonly problem: Problem,
    private readonly incumbent: Incumbent,
    private readonly proposals: Proposals,
    private readonly exchange: Exchange,
    private readonly commonVariables: number,
  ) {
    this.clause = new Float64Array(1 + problem.tuning.sharedLiterals);
    this.before = incumbent.working.values.slice();
    problem.learning.onLearnt = (literals, glue) => this.offerClause(literals, glue);
  }

  /** Starts and ends at the root. */
  *synchronise(): Reporting {
    this.offerProgress();
    const gains = this.collect();
    if (gains.length > 0) yield* this.adopt(gains);
    this.offerProgress();
  }

  private offerProgress(): void {
    const { before, exchange } = this;
    const { cost, bound, values, working } = this.incumbent;
    if (cost < this.knownCost && values) {
      const message = new Float64Array(2 + 2 * values.length);
      message.set([Message.Gain, cost]);
      message.set(before, 2);
      message.set(values, 2 + values.length);
      exchange.publish(message, message.length);
    }
    if (bound > this.knownBound) exchange.publish([Message.Bound, bound], 2);
    [this.knownCost, this.knownBound] = [cost, bound];
    before.set(working.values);
  }

  private offerClause({ items, length }: IntegerList<Literal>, glue: number): void {
    if (glue > this.problem.tuning.sharedGlue || length >= this.clause.length) return;
    this.clause[0] = Message.Clause;
    for (let index = 0; index < length; index++) {
      if (variableOf(items[index]) >= this.commonVariables) return;
      this.clause[1 + index] = items[index];
    }
    this.exchange.publish(this.clause, 1 + length);
  }

  /** Takes the clauses and bounds that have arrived, and gives the gains. */
  private collect(): Gain[] {
    const { engine, tuning } = this.problem;
    const gains: Gain[] = [];
    for (let message = this.exchange.receive(); message; message = this.exchange.receive()) {
      const middle = 1 + message.length / 2;
      if (message[0] === Message.Clause)
        engine.addClause(message.subarray(1) as ArrayLike<number> as ArrayLike<Literal>, tuning.sharedGlue);
      else if (message[0] === Message.Bound) this.incumbent.raiseBound(message[1]);
      else gains.push({ cost: message[1], before: message.slice(2, middle), after: message.slice(middle) });
    }
    this.knownBound = this.incumbent.bound;
    return gains;
  }

  /**
   * Gains in different regions add up, so their changes are first tried on the working solution. Failing that, a
   * better solution replaces it. A search that follows the annotations has other decisions, and gives only its cost.
   */
  private *adopt(gains: readonly Gain[]): Reporting {
    const { incumbent, proposals } = this;
    const { working } = incumbent;
    const fits = ({ after }: Gain): boolean => after.length > 0 && after.length === working.values.length;
    const best = gains.reduce((least, gain) => (gain.cost < least.cost ? gain : least));
    if (best.cost < incumbent.cost) incumbent.improve(best.cost, fits(best) ? best.after : undefined);
    this.knownCost = incumbent.cost;
    if (!gains.every(fits)) return;

    const merged = working.values.slice();
    for (const { before, after } of gains) {
      for (let index = 0; index < merged.length; index++)
        if (after[index] !== before[index]) merged[index] = after[index];
    }
    if (working.cost < Infinity) yield* proposals.complete(merged, -Infinity, working.cost - 1);
    if (best.cost < working.cost) yield* proposals.complete(best.after, best.cost, working.cost - 1);
  }
}
