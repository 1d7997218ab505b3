% As an element, the result is a function of the branches, which lets the solver scale it. The last condition is true.
predicate fzn_if_then_else_var_float(array [int] of var bool: c, array [int] of var float: x, var float: y) =
  let {
    var index_set(c): first =
      min(index_set(c)) + sum(last in index_set(c))(bool2int(not exists(i in min(index_set(c))..last)(c[i])));
  } in y = x[first];
