include "../portable/group.mzn";
