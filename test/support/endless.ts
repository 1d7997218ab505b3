/** Soon has a solution with `holes = 40`, and cannot prove in any test's time that 39 holes are too few. */
export const endlessOptimisation = `
  array[1..40] of var 1..40: hole;
  var 39..40: holes;
  constraint forall(i, j in 1..40 where i < j)(hole[i] != hole[j]) /\\ forall(h in hole)(h <= holes);
  solve :: int_search([holes] ++ hole, input_order, indomain_max) minimize holes;
  output ["holes = \\(holes)"];`;

export const endlessEnumeration = "array[1..60] of var bool: x;";

export const endlessCompilation = "constraint forall(i in 1..1000000)(sum(j in 1..100000)(i * j) > 0);";
