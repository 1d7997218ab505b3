% Internal. A hook that does nothing; `ts-stretch solve --picture` puts ../picture/stretch_draw.mzn in its place.

predicate stretch_draw(array[int] of var opt $$E: x, bool: cyclic) = true;
predicate stretch_draw(array[int] of var opt $$E: x, bool: cyclic, array[int] of set of $$E: parts) = true;
