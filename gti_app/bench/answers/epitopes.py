"""Hits that follow each other in a library's list, as one epitope."""

from collections.abc import Iterator
from typing import NamedTuple

from gti_app.bench.answers.answer import Answer, Reported
from gti_app.bench.answers.chances import LIKELY
from gti_app.bench.planning.sequences import sequences_of, shared_sequence, step_between, suggested_neighbours
from gti_app.bench.run.run import Run
from gti_app.bench.words import name_samples

_SHORTEST = 5  # residues; fewer are no epitope, so such hits hold more than one


class Epitope(NamedTuple):
    samples: tuple[int, ...]
    sequence: str  # that they all hold, if they are peptides and share one
    is_confirmed: bool  # each of them is detected


def hits_of(answer: Answer) -> list[int]:
    """The samples that are positive, and the open ones that likely are."""
    chances = answer.chances
    likely = [sample for sample in answer.open if chances and chances.positive[sample] >= LIKELY]
    return sorted(s for s in {*answer.positives, *likely} if answer.results[s] is not Reported.INVALID)


def epitopes_of(answer: Answer) -> list[Epitope]:
    """None unless the order of the list means something."""
    samples = answer.run.samples
    if answer.run.assay.neighbours == 1 and not suggested_neighbours(samples):
        return []
    sequences = sequences_of(samples)
    found = []
    for group in _groups(hits_of(answer), sequences if suggested_neighbours(samples) else ()):
        own = [sequences[sample] for sample in group] if sequences else [""]
        shared = shared_sequence(own)
        is_confirmed = all(answer.results[sample] is Reported.DETECTED for sample in group)
        found.append(Epitope(group, shared if len(shared) >= _SHORTEST else "", is_confirmed))
    return found


def describe_epitope(run: Run, epitope: Epitope) -> str:
    """`CTFEYVSQPFLM, shared by p33 and p34 (likely)`"""
    names, mark = name_samples(run, epitope.samples), "" if epitope.is_confirmed else " (not yet confirmed)"
    if len(epitope.samples) == 1:
        return (
            f"{epitope.sequence}, in " if epitope.sequence not in ("", names) else ""
        ) + f"{names} alone{mark}"
    if epitope.sequence:
        return f"{epitope.sequence}, shared by {names}{mark}"
    return names + (", which share no sequence" if suggested_neighbours(run.samples) else "") + mark


def describe_epitopes(answer: Answer, most: int = 100) -> list[str]:
    lines = [describe_epitope(answer.run, epitope) for epitope in epitopes_of(answer)]
    return [*lines[:most], f"and {len(lines) - most:,} more"] if len(lines) > most else lines


def _groups(hits: list[int], sequences: tuple[str, ...]) -> Iterator[tuple[int, ...]]:
    """The last peptide of one protein and the first of the next are no neighbours."""
    group: list[int] = []
    for hit in hits:
        follows = group[-1:] == [hit - 1] and (
            not sequences or step_between(sequences[hit - 1], sequences[hit]) is not None
        )
        if group and not follows:
            yield tuple(group)
            group = []
        group.append(hit)
    if group:
        yield tuple(group)
