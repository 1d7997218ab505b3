import fc from "fast-check";
import { describe, it } from "vitest";
import { checkPropagation } from "../support/harness.js";
import { allForms, type Context, contexts, familyCase, flatZincOf, type Form, scale } from "./family-cases.js";

const paths: Form[] = [
  "path",
  "path with next",
  "open path",
  "open path with next",
  "path partition",
  "JaCoP",
  "history",
  "history with next",
  "history of parts",
];

/** What docs/constraints.md promises where no variable stands twice. */
function isDomainConsistent(form: Form, context: Context) {
  return (paths.includes(form) && (context === "root" || context === "implied")) || form === "pattern";
}

function check(form: Form, context: Context, stretch: "native" | "regular", count: number) {
  for (const distinct of [true, false]) {
    const cases = familyCase(form, context, { distinct, longest: 8, mostAssignments: 300 });
    const consistency = distinct && isDomainConsistent(form, context) ? "domain" : "checking";
    const seed = 10 * allForms.indexOf(form) + 2 * contexts.indexOf(context) + Number(distinct);
    fc.sample(cases, { seed, numRuns: Math.ceil(count * scale) }).forEach((each, index) =>
      checkPropagation(flatZincOf(each), { seed: index, consistency, stretch }),
    );
  }
}

describe.for(allForms)("%s", (form) => {
  it("propagates and explains natively", () => check(form, "root", "native", 15));
  it("propagates and explains as regular", () => check(form, "root", "regular", 5));
  it.for(contexts.slice(1))("propagates and explains when %s", (context) => check(form, context, "native", 3));
});
