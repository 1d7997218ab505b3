import type { Engine } from "../../engine/engine.js";
import { not } from "../../engine/literal.js";
import { Propagator } from "../../engine/propagator.js";
import { Reason } from "../../engine/reason.js";

/** At most one of the literals holds. It acts as the binary clauses would, in linear space. */
export class AtMostOne extends Propagator {
  constructor(
    engine: Engine,
    private readonly literals: Int32Array,
  ) {
    super(engine);
    literals.forEach((literal, index) => engine.subscribe(literal, this, index));
  }

  override onLiteral(chosen: number): boolean {
    const { engine, literals } = this;
    for (let index = 0; index < literals.length; index++) {
      if (index !== chosen && !engine.imply(not(literals[index]), Reason.Literal, literals[chosen])) return false;
    }
    return true;
  }

  /** Runs only once, for a literal that was true before it could be subscribed to. */
  propagate(): boolean {
    const chosen = this.literals.findIndex((literal) => this.engine.isTrue(literal));
    return chosen < 0 || this.onLiteral(chosen);
  }
}
