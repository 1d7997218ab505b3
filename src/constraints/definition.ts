import { type Literal, not } from "../engine/literal.js";
import type { IntegerSet } from "../support/integer-set.js";
import type { Builder } from "../variables/builder.js";
import type { IntegerVariable } from "../variables/integer-variable.js";
import type { SetVariable } from "../variables/set-variable.js";

/** What a constraint receives for each FlatZinc type. */
interface ScalarValues {
  bool: boolean;
  int: number;
  set: IntegerSet;
  "var bool": Literal;
  "var int": IntegerVariable;
  "var set": SetVariable;
}

export type ScalarType = keyof ScalarValues;
export type ParameterType = ScalarType | `${ScalarType}[]`;

type ValueOf<Type> = Type extends `${infer Element extends ScalarType}[]`
  ? ScalarValues[Element][]
  : ScalarValues[Type & ScalarType];

type ValuesOf<Types extends readonly ParameterType[]> = { -readonly [Index in keyof Types]: ValueOf<Types[Index]> };

type Action<Types extends readonly ParameterType[], Result> = (builder: Builder, ...values: ValuesOf<Types>) => Result;

type Untyped<Result> = (builder: Builder, ...values: unknown[]) => Result;

/** One signature of a FlatZinc constraint. Any of its actions may throw `InputError`; the caller adds the position. */
export interface Definition {
  readonly parameters: readonly ParameterType[];
  readonly post: Untyped<void>;
  /** A literal equivalent to the constraint. Having it gives the `_reif` and `_imp` forms. */
  readonly reify?: Untyped<Literal>;
  /**
   * The last argument as a function of the others, made of literals and views so that it needs no variable of its
   * own; `undefined` declines, and `post` is called instead.
   */
  readonly define?: Untyped<Literal | IntegerVariable | undefined>;
  /** Posted after the other constraints have propagated, so that it sees which arguments they fix. */
  readonly late?: boolean;
}

/** FlatZinc names, without any `fzn_` prefix. Of several signatures, the first that fits is used. */
export type Definitions = Readonly<Record<string, Definition | readonly Definition[]>>;

export function constraint<const Types extends readonly ParameterType[]>(
  parameters: Types,
  post: Action<Types, void>,
): Definition {
  return { parameters, post: post as Untyped<void> };
}

/** A constraint with reified forms. Without `post`, its literal is asserted. */
export function relation<const Types extends readonly ParameterType[]>(
  parameters: Types,
  reify: Action<Types, Literal>,
  post: Action<Types, void> = (builder, ...values) => builder.clause([reify(builder, ...values)]),
): Definition {
  return { parameters, post: post as Untyped<void>, reify: reify as Untyped<Literal> };
}

/** A constraint whose last argument is an integer that may be an alias; see `Definition.define`. */
export function integerFunction<const Types extends readonly ParameterType[]>(
  inputs: Types,
  define: Action<Types, IntegerVariable | undefined>,
  post: Action<[...Types, "var int"], void>,
): Definition {
  return { ...constraint([...inputs, "var int"], post), define: define as Untyped<IntegerVariable | undefined> };
}

export function late(definition: Definition): Definition {
  return { ...definition, late: true };
}

/** The form with one more argument, which is true exactly when a `relation` holds. */
export function reified({ parameters, post, reify, late }: Definition): Definition {
  if (!reify) throw new Error("only a relation can be reified");
  return {
    parameters: [...parameters, "var bool"],
    define: reify,
    late,
    post: (builder, ...values) => {
      const result = values.pop() as Literal;
      if (builder.context.isTrue(result)) post(builder, ...values);
      else builder.equate(result, reify(builder, ...values));
    },
  };
}

/** The form with one more argument, which implies a `relation`. */
export function halfReified({ parameters, post, reify, late }: Definition): Definition {
  if (!reify) throw new Error("only a relation can be reified");
  return {
    parameters: [...parameters, "var bool"],
    late,
    post: (builder, ...values) => {
      const condition = values.pop() as Literal;
      if (builder.context.isTrue(condition)) post(builder, ...values);
      else if (builder.context.isUnassigned(condition)) builder.clause([not(condition), reify(builder, ...values)]);
    },
  };
}
