"""A table of validation pairs, a folder of runs, and what is written about them."""
