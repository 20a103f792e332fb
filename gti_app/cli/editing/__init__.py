"""`gti edit`: the pools changed by hand."""
