/** Every kind of item, value and annotation, in a model that has solutions. */
export const sample = `predicate p(array [int, 1..2] of var {1, 3}: a, var set of 1..2: b, 0.5..1.5: c, string: d);
int: n = 0x10; % sixteen
float: rate = 1.5e0;
set of int: odd = {5, 1, 3};
array [1..2] of float: weights = [0.25, 2];
array [1..2] of int: coefficients = [1, -0o1];
array [1..2] of set of int: groups = [1..2, {}];
var 1..3: x :: output_var :: var_is_introduced;
var {1, 3, 5}: y :: output_var :: note("a \\"quoted\\" word", [1, 2.0, 1..2, f(g)]);
var bool: b :: output_var;
var set of 1..2: s :: output_var;
var 2..9: z :: output_var = x;
array [1..2] of var int: xs :: output_array([1..1, 0..1]) = [x, y];
constraint int_lin_le(coefficients, [xs[1], y], -3) :: defines_var(y);
constraint set_in_reif(y, odd, b); /* always true */
constraint set_eq(s, groups[1]);
solve :: seq_search([int_search(xs, input_order, indomain_min, complete)]) :: restart_geometric(rate, n) minimize y;
`;
