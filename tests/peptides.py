"""A made-up library of peptides."""

from random import Random


def overlapping_peptides(count, length=15, step=4):
    protein = "".join(Random(count).choices("ACDEFGHIKLMNPQRSTVWY", k=length + step * count))
    return [protein[start : start + length] for start in range(0, step * count, step)]
