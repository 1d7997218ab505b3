import { type Literal, not } from "../../engine/literal.js";
import { intersection, membersOf, rangeSet, sizeOf } from "../../support/integer-set.js";
import type { Builder } from "../../variables/builder.js";
import type { IntegerVariable } from "../../variables/integer-variable.js";
import type { SetVariable } from "../../variables/set-variable.js";
import { constraint, type Definitions, relation } from "../definition.js";
import { comparisons } from "../linear/index.js";
import { SumBuilder } from "../linear/sum.js";

function postMember(builder: Builder, variable: IntegerVariable, set: SetVariable): void {
  variable.restrict(set.universe);
  if (builder.context.refuted) return;
  for (const value of membersOf(variable.domain)) builder.clause([not(variable.equals(value)), set.contains(value)]);
}

function reifyMember(builder: Builder, variable: IntegerVariable, set: SetVariable): Literal {
  if (variable.isConstant) return set.contains(variable.minimum);
  const member = builder.newLiteral();
  builder.clause([not(member), variable.among(set.universe)]);
  for (const value of membersOf(intersection(variable.domain, set.universe))) {
    builder.clause([not(variable.equals(value)), not(member), set.contains(value)]);
    builder.clause([not(variable.equals(value)), member, not(set.contains(value))]);
  }
  return member;
}

/** `set_in` on a constant set is among the comparisons, and is tried first. */
export const setMembership: Definitions = {
  set_in: relation(["var int", "var set"], reifyMember, postMember),
  set_card: [
    constraint(["set", "var int"], (_, set, size) => size.restrict(rangeSet(sizeOf(set), sizeOf(set)))),
    constraint(["var set", "var int"], (builder, set, size) => {
      size.restrict(rangeSet(0, set.literals.length));
      const sum = new SumBuilder(builder).add(-1, size);
      for (const literal of set.literals) sum.addLiteral(1, literal);
      comparisons.eq.post(builder, sum.build());
    }),
  ],
};
