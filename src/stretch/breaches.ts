// The ways to break hard rules, as literals defined by clauses. Their number does not depend on the limits.
import { FALSE, type Literal, not, TRUE } from "../engine/literal.js";
import { union } from "../support/integer-set.js";
import type { Builder } from "../variables/builder.js";
import type { IntegerVariable } from "../variables/integer-variable.js";
import { borderOf } from "./definition.js";
import { continuing } from "./native/boundaries.js";
import { completeClasses, Lanes, membersByClass, universeOf } from "./native/lanes.js";
import type { StretchRules } from "./rules.js";

/** A non-empty sequence keeps the rules exactly when all these are false. */
export function breachesOf(builder: Builder, sequence: readonly IntegerVariable[], rules: StretchRules): Literal[] {
  const { shape } = rules;
  const cyclic = shape === "circuit";
  const border = borderOf(rules);
  const classes = completeClasses(rules.classes, universeOf(sequence));
  const breaches = border ? [not(sequence[0].among(border.first))] : [];
  for (const [index, own] of membersByClass(builder, sequence, classes).entries()) {
    const { values, minimum, maximum, next } = classes[index];
    const { boundaries } = builder.shared(Lanes).of(own, cyclic);
    const inherited = border?.limits === classes[index] ? border.span : 0;
    const { members, starts } = inherited > 0 ? continuing(builder, boundaries, inherited, TRUE) : boundaries;
    /** Past its end, a path is taken to hold `beyond`. */
    const windows = (width: number, beyond: Literal): Literal[] => {
      const memberAt = (at: number): Literal => (at < members.length || cyclic ? members[at % members.length] : beyond);
      return fullWindows(
        builder,
        Array.from({ length: members.length + width - 1 }, (_, at) => memberAt(at)),
        width,
      );
    };

    if (maximum < members.length) for (const tooLong of windows(maximum + 1, FALSE)) breaches.push(tooLong);
    if (minimum > 1) {
      windows(Math.min(minimum, members.length + 1), shape === "path" ? FALSE : TRUE).forEach((longEnough, at) => {
        if (at > 0 || shape !== "open") breaches.push(builder.allOf([starts[at], not(longEnough)]));
      });
    }
    if (next) {
      const allowed = union(values, next);
      for (let at = 0; at < (cyclic ? own.length : own.length - 1); at++) {
        breaches.push(builder.allOf([own[at], not(sequence[(at + 1) % own.length].among(allowed))]));
      }
    }
  }
  return breaches;
}

/**
 * For each `width` neighbours, the literal for "all are true". The literals are cut into blocks of that width, so
 * that a window is the tail of one block and the head of the next: three gates for each, whatever the width.
 */
function fullWindows(builder: Builder, literals: readonly Literal[], width: number): Literal[] {
  const heads = [...literals];
  const tails = [...literals];
  for (let at = width + 1; at < literals.length; at++) {
    if (at % width > 0) heads[at] = builder.allOf([heads[at - 1], literals[at]]);
  }
  for (let at = literals.length - 1 - (literals.length % width); at >= 0; at--) {
    if ((at + 1) % width > 0) tails[at] = builder.allOf([literals[at], tails[at + 1]]);
  }
  return tails
    .slice(0, literals.length - width + 1)
    .map((tail, at) => (at % width === 0 ? tail : builder.allOf([tail, heads[at + width - 1]])));
}
