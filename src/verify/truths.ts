import type { Truth, Truths } from "./call.js";
import { elementTruths } from "./elements.js";
import { globalTruths } from "./globals.js";
import { booleanTruths, integerTruths } from "./integers.js";
import { setTruths } from "./sets.js";
import { stretchTruths } from "./stretch.js";

const truths: Truths = {
  ...integerTruths,
  ...booleanTruths,
  ...setTruths,
  ...elementTruths,
  ...globalTruths,
  ...stretchTruths,
};

/** The meaning of a FlatZinc constraint. Every name may start with `fzn_`, and end with `_reif` or `_imp`. */
export function truthOf(name: string): Truth | undefined {
  const [, stem, suffix] = /^(?:fzn_)?(.*?)(_reif|_imp)?$/.exec(name)!;
  if (!Object.hasOwn(truths, stem)) return undefined;
  const truth = truths[stem];
  if (suffix === undefined) return truth;
  return (call) => {
    const arity = call.arity - 1;
    const holds = truth({ ...call, arity });
    return call.integer(arity) === 1 ? holds : suffix === "_imp" || !holds;
  };
}
