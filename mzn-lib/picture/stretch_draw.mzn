% Under `ts-stretch solve --picture` this takes the place of portable/stretch_draw.mzn, which does nothing. It adds
% records to each solution, which the command takes out again and draws: see src/picture/records.ts.

predicate stretch_draw(array[int] of var opt $$E: x, bool: cyclic) =
  stretch_draw_sequence(x) /\ if cyclic then stretch_draw_cycle(x) endif;

predicate stretch_draw(array[int] of var opt $$E: x, bool: cyclic, array[int] of set of $$E: parts) =
  stretch_draw(x, cyclic) /\ stretch_draw_parts(x, parts);

% MiniZinc evaluates equal calls once, so a sequence under several constraints is one row. Each record must be spelt
% out inside `output_to_section`, which alone waits for the solution before it evaluates its argument.
predicate stretch_draw_sequence(array[int] of var opt $$E: x) =
  output_to_section("stretch_draw",
    stretch_draw_record("sequence", [show(v) | v in x], "\"values\": \([fix(v) + 0 | v in x])"));

predicate stretch_draw_cycle(array[int] of var opt $$E: x) =
  output_to_section("stretch_draw", stretch_draw_record("cycle", [show(v) | v in x], ""));

predicate stretch_draw_parts(array[int] of var opt $$E: x, array[int] of set of int: parts) =
  output_to_section("stretch_draw", stretch_draw_record("parts", [show(v) | v in x],
    "\"parts\": \([sum(k in index_set(parts) where fix(v) in parts[k])(k + 1 - min(index_set(parts))) | v in x])"));

function string: stretch_draw_record(string: kind, array[int] of string: names, string: fields) =
  "%%%stretch-draw {\"kind\": \(kind), \"names\": " ++ showJSON(names)
  ++ if fields = "" then "" else ", " ++ fields endif ++ "}\n";
