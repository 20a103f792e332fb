"""The calls of a run that is read by rates. A finished run keeps them, as the model may improve."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from gti_app._errors import InputError
from gti_app.bench.answers.diluted import diluted_by_rates
from gti_app.bench.latest import Latest
from gti_app.bench.planning.known import with_known
from gti_app.bench.run.calls import Calls, KeptCalls, SampleChances
from gti_app.bench.run.panel_calls import for_all_targets
from gti_app.bench.run.run import Run
from gti_app.bench.run.safety import CountedWells
from gti_app.bench.run.terms import Terms
from gti_app.model import Progress
from gti_app.model.design import transfers
from gti_app.model.screening.judgement import Judgement, judge
from gti_app.model.screening.readings import WellReading

DIGEST_VERSION = 2

_latest: Latest[Calls] = Latest()  # a save needs the calls that were shown a moment before


class Grounds:
    """All that calls by rates rest on."""

    def __init__(self, run: Run, terms: Terms) -> None:
        settings = terms.settings(run.internal_control, run.plan.pipetting)
        self._run, self._settings = run, with_known(settings, run.assay, run.samples)
        self._targets = {name: Grounds(own, own.assay.terms or terms) for name, own in run.by_target.items()}

    def calls(self, progress: Progress) -> Calls:
        calls = self._judged(progress)
        return replace(calls, diluted=diluted_by_rates(self._run, calls))

    def calls_by_target(self, progress: Progress) -> dict[str, Calls]:
        judged, runs = self._judged(progress).targets.items(), self._run.by_target
        return {name: replace(own, diluted=diluted_by_rates(runs[name], own)) for name, own in judged}

    def _judged(self, progress: Progress) -> Calls:
        question = self._digest, self._settings, self._run.plan.policy
        return self._kept or _latest.answer(question, lambda: self._judge(progress))

    def calls_to_keep(self, may_call: bool) -> KeptCalls | None:
        run = self._run
        if self._kept:
            return run.kept_calls
        if not (may_call and any(run.results[run.round_starts[-1] :])) or run.invalid_stages:
            return None
        try:
            calls = run.call()
        except (InputError, ArithmeticError, MemoryError):  # calls can be made again, but a plate cannot
            return None
        return KeptCalls(self._digest, DIGEST_VERSION, calls) if calls.is_finished else None

    def renewed(self, kept: KeptCalls) -> KeptCalls | None:
        """Calls from a file, under today's digest if they still rest on the run."""
        digest = self._first_digest if kept.digest_version == 1 else self._digest
        if list(kept.calls.targets) != list(self._targets):
            return None
        return KeptCalls(self._digest, DIGEST_VERSION, kept.calls) if kept.rests_on == digest else None

    @property
    def _kept(self) -> Calls | None:
        kept = self._run.kept_calls
        return kept.calls if kept and kept.rests_on == self._digest else None

    # Saved runs hold these digests, so a change to what goes into them takes a new version beside them.

    @cached_property
    def _digest(self) -> str:
        run, wells, settings = self._run, self._run.counted, self._settings
        readings = [
            [float(each.ct or 0), float(each.control_ct or 0), each.had_signal, each.dilution, each.is_void]
            for each in wells.readings
        ]
        stated = ("past_cts", "one_copy_ct", "control_ct", "efficiency", "noise")
        pcr = settings.pcr and [getattr(settings.pcr, name) for name in stated]
        more = [self._first_digest, wells.pools, readings, sorted(run.withdrawn), settings.method, pcr]
        more += [[name, own._digest] for name, own in self._targets.items()]
        doubts = [each.doubt for each in wells.readings]
        more += [doubts] if any(doubts) else []
        more += [[*settings.risks]] if settings.risks else []
        more += [["neighbours", settings.neighbours]] if settings.neighbours > 1 else []
        return hashlib.sha256(json.dumps(more).encode()).hexdigest()

    @cached_property
    def _first_digest(self) -> str:
        run, settings, rates = self._run, self._settings, self._settings.rates
        numbers = (
            *(rates.prevalence, rates.inhibitor_rate, rates.error_rate),
            *(rates.false_negative_rate, rates.false_positive_rate),
            *(settings.internal_control, settings.rounds, settings.max_missed),
        )
        stated = [None if number is None else float(number) for number in numbers]
        wells = [run.results, run.design.spiked, sorted(run.dilutions), run.round_starts]
        digest = hashlib.sha256(json.dumps([run.design.sample_count, stated, wells]).encode())
        for column in transfers(run.design):
            digest.update(column.astype("<i8").tobytes())
        return digest.hexdigest()

    def _readings_of(self, pools: Sequence[int]) -> list[WellReading]:
        wells = self._run.counted
        read = dict(zip(wells.pools, wells.readings, strict=True))
        dilutions = self._run.dilutions
        readings = [read.get(pool) or WellReading(dilution=dilutions.get(pool, 1)) for pool in pools]
        return readings if self._settings.pcr else [r._replace(ct=None, control_ct=None) for r in readings]

    def _judge(self, progress: Progress) -> Calls:
        run = self._run
        # A plate that failed for one target still counts for the others.
        targets = self._targets or {"": self}
        wells = CountedWells.of_any([own._run.counted for own in targets.values()], run.design)
        readings = {name: own._readings_of(wells.pools) for name, own in targets.items()}
        found = judge(
            wells.design,
            readings if self._settings.targets else next(iter(readings.values())),
            wells.round_starts,
            self._settings,
            run.plan.policy,
            progress,
            withdrawn=run.withdrawn,
        )
        judged = dict(found.targets) or dict.fromkeys(targets, found)
        calls = {name: self._calls_of(own, wells) for name, own in judged.items()}
        return for_all_targets(calls) if self._targets else calls[""]

    @staticmethod
    def _calls_of(found: Judgement, wells: CountedWells) -> Calls:
        return Calls(
            by_sample=found.calls,
            retest=found.retest,
            suspect_wells=tuple(sorted(wells.pools[well] for well in found.suspect_wells)),
            chances=SampleChances(np.array(found.positive), np.array(found.inhibitor)),
            rounds_left=found.rounds_left,
            next_pools=found.next_pools,
            next_dilutions=found.next_dilutions,
            disagreements=found.disagreements,
            one_copy_ct=found.one_copy_ct,
            control_ct=found.control_ct,
        )
