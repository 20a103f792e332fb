"""The commands' flags. They import nothing heavy, so that `gti --help` is instant."""
