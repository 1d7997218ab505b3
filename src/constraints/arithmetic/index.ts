import { constraint, type Definition, type Definitions } from "../definition.js";
import { type DivisionResult, postDivision } from "./division.js";
import { type Extremum, postAbsolute, postExtremum } from "./maximum.js";
import { postPower } from "./power.js";
import { postProduct } from "./product.js";

const OPERATION = ["var int", "var int", "var int"] as const;

function ofPair(extremum: Extremum): Definition {
  return constraint(OPERATION, (builder, left, right, result) =>
    postExtremum(builder, extremum, [left, right], result),
  );
}

function ofArray(extremum: Extremum): Definition {
  return constraint(["var int", "var int[]"], (builder, result, operands) =>
    postExtremum(builder, extremum, operands, result),
  );
}

function division(kind: DivisionResult): Definition {
  return constraint(OPERATION, (builder, ...variables) => postDivision(builder, kind, ...variables));
}

export const arithmeticConstraints: Definitions = {
  int_max: ofPair("maximum"),
  int_min: ofPair("minimum"),
  array_int_maximum: ofArray("maximum"),
  array_int_minimum: ofArray("minimum"),
  int_abs: constraint(["var int", "var int"], postAbsolute),
  int_times: constraint(OPERATION, postProduct),
  int_div: division("quotient"),
  int_mod: division("remainder"),
  int_pow: constraint(OPERATION, postPower),
  int_pow_fixed: constraint(OPERATION, postPower),
};
