import { FALSE } from "../engine/literal.js";
import { type Definitions, relation } from "./definition.js";

export const parityConstraints: Definitions = {
  array_bool_xor: relation(["var bool[]"], (builder, literals) =>
    literals.reduce((odd, literal) => builder.differ(odd, literal), FALSE),
  ),
};
