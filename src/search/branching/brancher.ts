import type { Engine } from "../../engine/engine.js";
import { type Literal, negated, NO_LITERAL, type View } from "../../engine/literal.js";

export interface Brancher {
  /** An unassigned literal to decide at once, or `NO_LITERAL` if it has nothing left to decide. */
  next(): Literal;
  /** Whether the last decision speaks of output variables alone; see `Enumeration`. */
  readonly onOutput?: boolean;
}

/** Each brancher in turn, until it has nothing left. */
export class ChainedBrancher implements Brancher {
  onOutput = false;
  private readonly branchers: readonly Brancher[];

  constructor(branchers: readonly (Brancher | undefined)[]) {
    this.branchers = branchers.filter((brancher) => brancher !== undefined);
  }

  next(): Literal {
    for (let index = 0; index < this.branchers.length; index++) {
      const literal = this.branchers[index].next();
      if (literal === NO_LITERAL) continue;
      this.onOutput = this.branchers[index].onOutput === true;
      return literal;
    }
    return NO_LITERAL;
  }
}

/** A decision that moves an unfixed view towards a value; the second at the latest fixes it. */
export function towards({ bounds }: Engine, view: View, value: number): Literal {
  if (value <= bounds.lower(view)) return bounds.literals.obtain(negated(view), 0 - bounds.lower(view));
  return bounds.literals.obtain(view, Math.min(value, bounds.upper(view)));
}
