include "fzn_roster_grid.mzn";

/** @group annotations.search
  For the solve item: \a x is the roster, its rows (people, machines) are on axis \a rows and its positions (days,
  periods) on axis \a positions. Axes count from 1, and \a rows is 0 if there is only one row. Any other axes run over
  the decisions of one cell. It changes no solution, and other solvers ignore it.
*/
function ann: roster_grid(array[int] of var $$E: x, int: rows, int: positions) =
  roster_grid_checked(array1d(x), [length(x)], rows, positions);
function ann: roster_grid(array[int, int] of var $$E: x, int: rows, int: positions) =
  roster_grid_checked(array1d(x), [card(index_set_1of2(x)), card(index_set_2of2(x))], rows, positions);
function ann: roster_grid(array[int, int, int] of var $$E: x, int: rows, int: positions) =
  roster_grid_checked(array1d(x), [card(index_set_1of3(x)), card(index_set_2of3(x)), card(index_set_3of3(x))],
                      rows, positions);
function ann: roster_grid(array[int, int, int, int] of var $$E: x, int: rows, int: positions) =
  roster_grid_checked(array1d(x),
                      [card(index_set_1of4(x)), card(index_set_2of4(x)),
                       card(index_set_3of4(x)), card(index_set_4of4(x))],
                      rows, positions);

% Internal. src/structure/annotation.ts words the faults the same way.
function ann: roster_grid_checked(array[int] of var $$E: x, array[int] of int: extents, int: rows, int: positions) =
  let {
    string: axes = "the array's axes are 1..\(length(extents))";
    bool: is_valid =
      assert(positions in index_set(extents), "roster_grid: the positions are on axis \(positions), but " ++ axes)
      /\ assert(rows in 0..length(extents),
                "roster_grid: the rows are on axis \(rows), but " ++ axes ++ ", and 0 means a single row")
      /\ assert(rows != positions, "roster_grid: the rows and the positions are both on axis \(rows)");
  } in if is_valid then fzn_roster_grid(x, extents, rows, positions) else empty_annotation endif;
