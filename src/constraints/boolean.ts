import { FALSE, type Literal, not } from "../engine/literal.js";
import type { Builder } from "../variables/builder.js";
import { type Definition, type Definitions, halfReified, integerFunction, reified, relation } from "./definition.js";

const PAIR = ["var bool", "var bool"] as const;

const boolEq = relation(
  PAIR,
  (builder, left, right) => not(builder.differ(left, right)),
  (builder, left, right) => builder.equate(left, right),
);

const boolNe = relation(
  PAIR,
  (builder, left, right) => builder.differ(left, right),
  (builder, left, right) => builder.equate(left, not(right)),
);

function pairClause(literals: (left: Literal, right: Literal) => Literal[]): Definition {
  return relation(
    PAIR,
    (builder, left, right) => builder.anyOf(literals(left, right)),
    (builder, left, right) => builder.clause(literals(left, right)),
  );
}

/** Lets the second of two Booleans be an alias of the first. */
function aliasing(definition: Definition, alias: (literal: Literal) => Literal): Definition {
  return { ...definition, define: (_: Builder, literal) => alias(literal as Literal) };
}

/** FlatZinc gives the connectives their result as a last argument; without it they are asserted. */
function connective(name: string, definition: Definition): Definitions {
  return { [name]: [reified(definition), definition], [`${name}_imp`]: halfReified(definition) };
}

export const booleanConstraints: Definitions = {
  bool_eq: aliasing(boolEq, (literal) => literal),
  bool_not: aliasing(boolNe, not),
  bool_ne: boolNe,
  bool_le: pairClause((left, right) => [not(left), right]),
  bool_lt: relation(PAIR, (builder, left, right) => builder.allOf([not(left), right])),
  bool_clause: relation(
    ["var bool[]", "var bool[]"],
    (builder, positives, negatives) => builder.anyOf(positives.concat(negatives.map(not))),
    (builder, positives, negatives) => builder.clause(positives.concat(negatives.map(not))),
  ),
  array_bool_xor: relation(["var bool[]"], (builder, literals) =>
    literals.reduce((odd, literal) => builder.differ(odd, literal), FALSE),
  ),
  bool2int: integerFunction(
    ["var bool"],
    (builder, literal) => builder.indicator(literal),
    (builder, literal, integer) => {
      integer.restrict([[0, 1]]);
      builder.equate(literal, integer.equals(1));
    },
  ),
  ...connective("bool_xor", boolNe),
  ...connective(
    "bool_or",
    pairClause((left, right) => [left, right]),
  ),
  ...connective(
    "bool_and",
    relation(PAIR, (builder, left, right) => builder.allOf([left, right])),
  ),
  ...connective(
    "array_bool_or",
    relation(
      ["var bool[]"],
      (builder, literals) => builder.anyOf(literals),
      (builder, literals) => builder.clause(literals),
    ),
  ),
  ...connective(
    "array_bool_and",
    relation(["var bool[]"], (builder, literals) => builder.allOf(literals)),
  ),
};
