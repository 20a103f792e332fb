"""What an import would do to a stage."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from gti_app._errors import InputError
from gti_app.bench.readings.channels import Export
from gti_app.bench.readings.judging import has_usual_channels, plates_needed, usual_channels, with_export
from gti_app.bench.readings.reading_words import describe_readout, reading_cautions
from gti_app.bench.readings.suggested_cutoffs import describe_unclear_split
from gti_app.bench.readings.unclaimed import name_unclaimed
from gti_app.bench.run.readout import Cutoffs
from gti_app.bench.run.stage import Stage
from gti_app.bench.words import RESULT_NAMES, counted, joined
from gti_app.model import Result


class Proposal(NamedTuple):
    stage: Stage
    notes: list[str]  # on how the file was read
    problems: list[str]  # the notes, and all else that the user should see first

    @property
    def rule(self) -> str:
        return describe_readout(self.stage.readout) if self.stage.readout else ""


def propose(
    stage: Stage,
    usual: Cutoffs | None,
    export: Export,
    plates: Sequence[str | None],
    target: str,
    control: str | None,
) -> Proposal:
    read, notes = with_export(stage, usual, export, plates, target, control)
    problems = list(
        dict.fromkeys([*notes, *name_unclaimed(read), *reading_cautions(read), describe_unclear_split(read)])
    )
    if replaced := count_replaced(stage, read):
        problems.insert(0, f"This replaces {counted(replaced, 'result')}; Undo reverses that.")
    if stage.internal_control and not read.internal_control:
        lost = "counter-screen is turned off, so toxic samples pass for hits" if stage.counter_screen else ""
        problems.insert(0, f"Without a channel for it, the run's {lost or 'internal control is turned off'}.")
    return Proposal(read, notes, list(filter(None, problems)))


def routine(stage: Stage, usual: Cutoffs | None, export: Export) -> Proposal | None:
    """One that needs no look: the usual channels and cut-offs, every pool read, and nothing to report."""
    target, control = usual_channels(export, usual)
    plates = list({channel.plate for channel in export.channels})
    if target is None or stage.has_results or not has_usual_channels(export, usual):
        return None
    if not len(plates) == plates_needed(export, target, stage) == 1:
        return None
    try:
        proposal = propose(stage, usual, export, plates, target, control)
    except InputError:  # the preview says why
        return None
    return proposal if all(proposal.stage.results) and not proposal.problems else None


def tally(stage: Stage) -> str:
    counts = Counter(stage.results)
    return joined([f"{counts[result]:,} {RESULT_NAMES[result]}" for result in Result if counts[result]])


def count_replaced(old: Stage, new: Stage) -> int:
    """The results of the `old` that read otherwise in the `new`."""
    if new.replicates != old.replicates:
        return sum(map(bool, old.results))
    return sum(was not in (now, Result.UNREAD) for was, now in zip(old.results, new.results, strict=True))
