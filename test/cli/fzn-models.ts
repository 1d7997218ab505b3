const indices = (count: number) => Array.from({ length: count }, (_, index) => index);

/** Variables that differ pairwise. With too few holes, clause learning needs exponential time to see it. */
function pigeons(count: number, holes: number) {
  const declarations = indices(count).map((i) => `var 1..${holes}: p${i} :: output_var;\n`);
  const constraints = indices(count).flatMap((i) => indices(i).map((j) => `constraint int_ne(p${i}, p${j});\n`));
  return [...declarations, ...constraints].join("");
}

export const permutations = (count: number) => `${pigeons(count, count)}solve satisfy;`;

export const tooManyPigeons = (count: number) => `${pigeons(count, count - 1)}solve satisfy;`;

/** The optimum is `count`. It is found at once and, for 30 pigeons, never proven. */
export function fewestHoles(count: number) {
  const bounds = indices(count).map((i) => `constraint int_le(p${i}, last);\n`);
  const goal = "solve :: int_search([last], input_order, indomain_max, complete) minimize last;";
  return `var 1..${count + 5}: last :: output_var;\n${pigeons(count, count + 5)}${bounds.join("")}${goal}`;
}

/** `2x < 3y` and `3y < 2x`, under a decision. */
export const endlessPropagation = `var 0..100000000000000: x; var 0..100000000000000: y; var bool: b;
  constraint int_lin_le_reif([2, -3], [x, y], -1, b); constraint int_lin_le([3, -2], [y, x], -1);
  solve :: bool_search([b], input_order, indomain_max, complete) satisfy;`;

/** A few bytes, whose one constraint takes minutes to post. */
export const endlessPosting = `array [1..20000] of var 1..100000: x; var bool: b;
  constraint fzn_all_different_int_reif(x, b); solve satisfy;`;
