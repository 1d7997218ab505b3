import type { IntegerList } from "../support/integer-list.js";
import type { Exchange } from "./contract.js";
import type { Explorer } from "./explorer.js";

/** The first number of a message. A clause's literals follow, or a solution's cost and its decision variables. */
const enum Message {
  Clause,
  Solution,
}

const enum Shared {
  MostGlue = 3,
  MostLiterals = 12,
}

export interface SharedSolution {
  readonly cost: number;
  readonly values: Float64Array;
}

/** What one search of a portfolio tells the others, and takes from them. */
export class Sharing {
  private readonly clause = new Float64Array(1 + Shared.MostLiterals);

  /**
   * The first `commonVariables` Boolean variables mean the same in every search. Clauses may rest on a bound on the
   * objective, so pass 0 unless all the searches treat that bound alike.
   */
  constructor(
    private readonly exchange: Exchange,
    private readonly explorer: Explorer,
    private readonly commonVariables: number,
  ) {
    explorer.onLearnt = (literals, glue) => this.offerClause(literals, glue);
  }

  offerSolution(cost: number, values: ArrayLike<number>): void {
    const message = new Float64Array(2 + values.length);
    message.set([Message.Solution, cost]);
    message.set(values, 2);
    this.exchange.publish(message, message.length);
  }

  /** At the root: adds the clauses that have arrived, and gives the best of the solutions. */
  collect(): SharedSolution | undefined {
    let best: SharedSolution | undefined;
    for (let message = this.exchange.receive(); message; message = this.exchange.receive()) {
      if (message[0] === Message.Clause) this.explorer.engine.addClause(message.subarray(1), Shared.MostGlue);
      else if (!best || message[1] < best.cost) best = { cost: message[1], values: message.slice(2) };
    }
    return best;
  }

  private offerClause({ items, length }: IntegerList, glue: number): void {
    if (glue > Shared.MostGlue || length > Shared.MostLiterals) return;
    this.clause[0] = Message.Clause;
    for (let index = 0; index < length; index++) {
      if (items[index] >> 1 >= this.commonVariables) return;
      this.clause[1 + index] = items[index];
    }
    this.exchange.publish(this.clause, 1 + length);
  }
}
