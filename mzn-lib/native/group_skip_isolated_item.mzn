include "../portable/group_skip_isolated_item.mzn";
