// Sequences too long to enumerate, where the native propagator is held against the definition and against `regular`.
import fc from "fast-check";
import { expect, it } from "vitest";
import { Engine, Outcome } from "../../src/engine/engine.js";
import { type Literal, not } from "../../src/engine/literal.js";
import { Reason } from "../../src/engine/propagator.js";
import { satisfies } from "../../src/stretch/definition.js";
import { postStretch } from "../../src/stretch/post.js";
import type { Shape, StretchRules } from "../../src/stretch/rules.js";
import { IntegerList } from "../../src/support/arrays.js";
import { setOf } from "../../src/support/integer-set.js";
import { Builder } from "../../src/variables/builder.js";
import { Dice, times } from "../support/dice.js";
import { scale } from "./family-cases.js";
import { rulesFor, sequenceWithRules, VALUES } from "./rules-cases.js";

class Sequence {
  readonly engine = new Engine();
  /** Position by position, one literal for each of `VALUES`. */
  readonly literals: Literal[];

  constructor(stretch: "native" | "regular", length: number, allRules: readonly StretchRules[]) {
    const builder = new Builder(this.engine, { stretch });
    const x = times(length, () => builder.newInteger(setOf(VALUES)));
    this.literals = x.flatMap((variable) => VALUES.map((value) => variable.equals(value)));
    for (const rules of allRules) postStretch(builder, x, rules);
  }

  propagate() {
    let outcome = this.engine.propagate();
    while (outcome === Outcome.Interrupted) outcome = this.engine.propagate();
    return outcome === Outcome.Fixpoint;
  }

  /** Assumes the literals on a new level; false on a conflict. */
  assume(literals: readonly Literal[]) {
    this.engine.pushLevel();
    for (const literal of literals) {
      if (this.engine.isFalse(literal)) return false;
      if (this.engine.isUnassigned(literal)) this.engine.assume(literal);
    }
    return this.propagate();
  }

  removed() {
    return this.literals.map((literal) => Number(this.engine.isFalse(literal))).join("");
  }
}

/** Limits of up to some dozens, so that windows cross the words of the propagator's bit sets. */
function longCases(shapes: Shape[]) {
  const stretched = (rules: StretchRules, factor: number) => ({
    ...rules,
    classes: rules.classes.map((each) => ({ ...each, minimum: each.minimum * factor, maximum: each.maximum * factor })),
  });
  const length = fc.integer({ min: 1, max: 24 });
  return fc
    .tuple(length, fc.constantFrom(1, 2, 7), rulesFor(5, shapes), fc.nat(1e6))
    .map(([extra, factor, rules, seed]) => ({
      length: (4 + extra) * factor + (seed % 3),
      rules: stretched(rules, factor),
      seed,
    }));
}

/** Prunes and backtracks at random, on all the sequences alike. `check` gets whether each survived the last step. */
function wander(sequences: Sequence[], dice: Dice, check: (alive: boolean[]) => void) {
  const [{ engine, literals }] = sequences;
  let alive = sequences.map((sequence) => sequence.propagate());
  if (alive[0]) check(alive);
  for (let step = 0; step < 40; step++) {
    const open = literals.flatMap((literal, index) => (engine.isUnassigned(literal) ? [index] : []));
    if (!alive[0] || open.length === 0 || (engine.trail.level > 0 && dice.chance(0.1))) {
      if (engine.trail.level === 0) break;
      const level = dice.between(0, engine.trail.level - 1);
      for (const sequence of sequences) sequence.engine.backtrack(level);
      alive = sequences.map(() => true);
      continue;
    }
    const choices = times(dice.between(1, 4), () => [dice.pick(open), Number(dice.chance(0.8))]);
    alive = sequences.map((sequence) => sequence.assume(choices.map(([at, sign]) => sequence.literals[at] ^ sign)));
    check(alive);
  }
  expect(new Set(alive).size).toBe(1);
}

it("the native propagator accepts the sequences that the definition does, also under two rules at once", () => {
  const cases = sequenceWithRules.chain(({ sequence, rules }) =>
    fc.array(rulesFor(sequence.length), { maxLength: 1 }).map((more) => ({ sequence, allRules: [rules, ...more] })),
  );
  const property = fc.property(cases, ({ sequence, allRules }) => {
    const native = new Sequence("native", sequence.length, allRules);
    const literals = sequence.map(
      (value, position) => native.literals[VALUES.length * position + VALUES.indexOf(value)],
    );
    const accepted = native.propagate() && native.assume(literals);
    expect(accepted).toBe(allRules.every((rules) => satisfies(sequence, rules)));
  });
  fc.assert(property, { seed: 2, numRuns: 400 * scale });
});

it("on paths it removes exactly the values that regular does", () => {
  const property = fc.property(longCases(["path", "open"]), ({ length, rules, seed }) => {
    const [native, regular] = (["native", "regular"] as const).map((way) => new Sequence(way, length, [rules]));
    wander([native, regular], new Dice(seed), ([nativeLives, regularLives]) => {
      expect(nativeLives).toBe(regularLives);
      if (nativeLives) expect(native.removed()).toBe(regular.removed());
    });
  });
  fc.assert(property, { seed: 3, numRuns: 60 * scale });
});

it("each explanation, denied in a fresh solver, is a conflict there", () => {
  const property = fc.property(longCases(["path", "open", "circuit"]), ({ length, rules, seed }) => {
    const [native, twin] = times(2, () => new Sequence("native", length, [rules]));
    const { engine } = native;
    const dice = new Dice(seed);
    twin.propagate();
    wander([native], dice, () => {
      for (const position of times(8, () => dice.between(0, engine.trail.length - 1))) {
        const literal = engine.trail.literals[position];
        if (engine.trail.levelOf(literal) === 0 || engine.trail.reasonOf(literal) === Reason.None) continue;
        const antecedents = new IntegerList();
        engine.explain(literal, antecedents);
        expect(antecedents.toArray().filter((antecedent) => !engine.trail.wasTrue(antecedent, position))).toEqual([]);
        expect(twin.assume([...antecedents.toArray(), not(literal)])).toBe(false);
        twin.engine.backtrack(0);
      }
    });
  });
  fc.assert(property, { seed: 4, numRuns: 60 * scale });
});
