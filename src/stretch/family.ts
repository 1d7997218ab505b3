import { constraint, type Definition, type Definitions, late } from "../constraints/definition.js";
import type { Builder } from "../variables/builder.js";
import type { IntegerVariable } from "../variables/integer-variable.js";
import { postNativeStretch } from "./native/post.js";
import { checkedRules, type StretchArguments } from "./restrictions.js";
import type { Shape } from "./rules.js";

function post(builder: Builder, name: string, shape: Shape, sequence: IntegerVariable[], call: StretchArguments): void {
  postNativeStretch(builder, sequence, checkedRules(name, shape, sequence.length, call));
  builder.count("stretchNative");
}

function byValue(name: string, shape: Shape): Definition[] {
  return [
    constraint(["var int[]", "int[]", "int[]", "int[]"], (builder, x, val, lmin, lmax) =>
      post(builder, name, shape, x, { val, lmin, lmax }),
    ),
    constraint(["var int[]", "int[]", "int[]", "int[]", "set[]"], (builder, x, val, lmin, lmax, next) =>
      post(builder, name, shape, x, { val, lmin, lmax, next }),
    ),
  ].map(late);
}

function byPart(name: string, shape: Shape): Definition {
  return late(
    constraint(["var int[]", "set[]", "int[]", "int[]"], (builder, x, parts, lmin, lmax) =>
      post(builder, name, shape, x, { parts, lmin, lmax }),
    ),
  );
}

export const stretchConstraints: Definitions = {
  stretch_path: byValue("stretch_path", "path"),
  stretch_path_open: byValue("stretch_path_open", "open"),
  stretch_circuit: byValue("stretch_circuit", "circuit"),
  stretch_path_partition: byPart("stretch_path_partition", "path"),
  stretch_circuit_partition: byPart("stretch_circuit_partition", "circuit"),
};
