import type { IntegerList } from "../support/integer-list.js";
import type { Exchange } from "./contract.js";
import type { Explorer } from "./explorer.js";

/** The first number of a message. A clause's literals follow, or the parts of a `Gain`. */
const enum Message {
  Clause,
  Gain,
}

const enum Shared {
  MostGlue = 3,
  MostLiterals = 12,
}

/** A gain that another search has made: the least cost that it knows, and its decision variables before and after. */
export interface Gain {
  readonly cost: number;
  readonly before: Float64Array;
  readonly after: Float64Array;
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

  offerGain({ cost, before, after }: Gain): void {
    const message = new Float64Array(2 + before.length + after.length);
    message.set([Message.Gain, cost]);
    message.set(before, 2);
    message.set(after, 2 + before.length);
    this.exchange.publish(message, message.length);
  }

  /** At the root: adds the clauses that have arrived, and gives the gains. */
  collect(): Gain[] {
    const gains: Gain[] = [];
    for (let message = this.exchange.receive(); message; message = this.exchange.receive()) {
      const middle = 1 + message.length / 2;
      if (message[0] === Message.Clause) this.explorer.engine.addClause(message.subarray(1), Shared.MostGlue);
      else gains.push({ cost: message[1], before: message.slice(2, middle), after: message.slice(middle) });
    }
    return gains;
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
