% The whole stretch family.
include "forced_shift_stretch.mzn";
include "pattern.mzn";
include "stretch.mzn";
include "stretch_circuit.mzn";
include "stretch_circuit_cost.mzn";
include "stretch_circuit_partition.mzn";
include "stretch_path.mzn";
include "stretch_path_after.mzn";
include "stretch_path_after_cost.mzn";
include "stretch_path_cost.mzn";
include "stretch_path_open.mzn";
include "stretch_path_open_cost.mzn";
include "stretch_path_partition.mzn";
include "stretch_path_spans.mzn";
