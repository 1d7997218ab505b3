import type { Engine } from "../../engine/engine.js";
import { integerOf, type Literal, NO_LITERAL } from "../../engine/literal.js";
import { midpoint } from "../annotations/choices.js";
import type { Brancher } from "./brancher.js";
import type { IntegerSubject } from "./subject.js";

/**
 * For search without conflict analysis: halves the variable with the fewest values for the conflicts that it was
 * blamed for (after Boussemart, Hemery, Lecoutre and Saïs, ECAI 2004).
 */
export class BlameBrancher implements Brancher {
  /** How many variables it has looked at, as a measure of work. */
  scanned = 0;
  private readonly blame: Float64Array;
  /** For each integer of the engine, its subject's index or −1. */
  private readonly subjectOf: Int32Array;
  private last = 0;

  constructor(
    private readonly engine: Engine,
    private readonly subjects: readonly IntegerSubject[],
  ) {
    this.blame = new Float64Array(subjects.length).fill(1);
    this.subjectOf = new Int32Array(engine.bounds.integerCount).fill(-1);
    subjects.forEach(({ view }, index) => {
      if (view !== undefined) this.subjectOf[integerOf(view)] = index;
    });
  }

  next(): Literal {
    const { subjects, blame } = this;
    let least = Infinity;
    for (let index = 0; index < subjects.length; index++) {
      const subject = subjects[index];
      const size = subject.view === undefined ? subject.size() : subject.upper() - subject.lower() + 1;
      if (size === 1 || size / blame[index] >= least) continue;
      least = size / blame[index];
      this.last = index;
    }
    this.scanned += subjects.length;
    return least === Infinity ? NO_LITERAL : subjects[this.last].split(midpoint(subjects[this.last]));
  }

  /** Blames the variables whose bounds are in the engine's conflict or, if there are none, the last one chosen. */
  onConflict(): void {
    const { conflict, bounds } = this.engine;
    let isBlamed = false;
    for (let index = 0; index < conflict.length; index++) {
      const literal = conflict.items[index];
      const subject = bounds.literals.isBound(literal)
        ? this.subjectOf[integerOf(bounds.literals.viewOf(literal))]
        : -1;
      if (subject < 0) continue;
      this.blame[subject]++;
      isBlamed = true;
    }
    if (!isBlamed) this.blame[this.last]++;
  }
}
