include "../portable/change_continuity.mzn";
