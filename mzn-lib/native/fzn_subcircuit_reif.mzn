% From the first node that is no loop, the successors lead back to it in just as many steps as there are such nodes.
predicate fzn_subcircuit_reif(array [int] of var int: xs, var bool: b) =
  if length(xs) = 0 then b else
    let {
      set of int: Node = index_set(xs);
      array [Node] of var Node: next = array1d(Node, [max(min(Node), min(max(Node), x)) | x in xs]);
      var int: size = sum(i in Node)(xs[i] != i);
      array [0..card(Node)] of var Node: visited;
      constraint visited[0] = min(i in Node)(i + (max(Node) - i) * (xs[i] = i));
      constraint forall(step in 1..card(Node))(visited[step] = next[visited[step - 1]]);
    } in b <-> forall(x in xs)(x in Node) /\
               forall(step in 1..card(Node))(step <= size -> (visited[step] = visited[0] <-> step = size))
  endif;
