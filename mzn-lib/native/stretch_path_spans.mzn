include "../portable/stretch_path_spans.mzn";
