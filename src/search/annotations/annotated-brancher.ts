import type { Engine } from "../../engine/engine.js";
import { type Literal, NO_LITERAL } from "../../engine/literal.js";
import type { Random } from "../../support/random.js";
import type { Brancher } from "../branching/brancher.js";
import type { Subject } from "../branching/subject.js";
import type { ValueChoice, VariableChoice } from "./choices.js";

export interface Candidate {
  readonly subject: Subject;
  readonly degree: number;
  readonly isOutput: boolean;
}

/** `int_search`, `bool_search` or `set_search`. */
export class AnnotatedBrancher implements Brancher {
  onOutput = false;
  private readonly firstUnfixed: number;

  constructor(
    private readonly engine: Engine,
    private readonly candidates: readonly Candidate[],
    private readonly score: VariableChoice | undefined,
    private readonly valueChoice: ValueChoice,
    private readonly random: Random,
  ) {
    this.firstUnfixed = engine.words.allocate(1);
  }

  next(): Literal {
    const { candidates, score } = this;
    const { words } = this.engine;
    let first = words.values[this.firstUnfixed];
    while (first < candidates.length && candidates[first].subject.isFixed()) first++;
    words.set(this.firstUnfixed, first);
    if (first === candidates.length) return NO_LITERAL;

    let chosen = candidates[first];
    let least = Infinity;
    for (let index = first; score && index < candidates.length; index++) {
      const { subject, degree } = candidates[index];
      const value = subject.isFixed() ? Infinity : score(subject, degree);
      if (value >= least) continue;
      least = value;
      chosen = candidates[index];
    }
    this.onOutput = chosen.isOutput;
    return this.valueChoice.decide(chosen.subject, this.random);
  }
}
