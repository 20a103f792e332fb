"""The calls of a run that is read by rates. A finished run keeps them, as the model may improve."""

import hashlib
import json
from dataclasses import replace
from functools import cached_property

import numpy as np

from gti_app._errors import InputError
from gti_app.bench.answers.diluted import after_dilution, diluted_by_rates
from gti_app.bench.latest import Latest
from gti_app.bench.run.calls import Calls, KeptCalls, SampleChances
from gti_app.bench.run.run import Run
from gti_app.bench.run.terms import Terms
from gti_app.model import Progress
from gti_app.model.design import transfers
from gti_app.model.screening.judgement import judge

DIGEST_VERSION = 1

_latest: Latest[Calls] = Latest()  # a save needs the calls that were shown a moment before


class Grounds:
    """All that calls by rates rest on."""

    def __init__(self, run: Run, terms: Terms) -> None:
        self._run, self._settings = run, terms.settings(run.internal_control, run.plan.pipetting)
        self._diluted = diluted_by_rates(run, terms.rates)

    def calls(self, progress: Progress) -> Calls:
        if kept := self._kept:
            return replace(kept.calls, diluted=self._diluted)
        question = self._digest, self._settings, self._run.plan.policy, self._diluted
        return _latest.answer(question, lambda: self._judge(progress))

    def calls_to_keep(self, may_call: bool) -> KeptCalls | None:
        run = self._run
        if not any(run.results[run.round_starts[-1] :]) or not (may_call or self._kept):
            return None
        try:
            calls = self.calls(Progress())
        except (InputError, ArithmeticError, MemoryError):  # calls can be made again, but a plate cannot
            return None
        return KeptCalls(self._digest, DIGEST_VERSION, calls) if calls.is_finished else None

    @property
    def _kept(self) -> KeptCalls | None:
        kept = self._run.kept_calls
        return (
            kept if kept and (kept.rests_on, kept.digest_version) == (self._digest, DIGEST_VERSION) else None
        )

    @cached_property
    def _digest(self) -> str:
        """Saved runs hold it, so a change to what goes into it takes a new version beside this one."""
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

    def _judge(self, progress: Progress) -> Calls:
        run = self._run
        found = judge(
            run.design, run.telling_results, run.round_starts, self._settings, run.plan.policy, progress
        )
        positive, inhibitor = np.array(found.positive), np.array(found.inhibitor)
        for sample, diluted in self._diluted.items():
            positive[sample] = min(1, positive[sample] + inhibitor[sample] * (diluted.chance or 0))
        calls, retest = after_dilution(found.calls, found.retest, self._diluted, run.internal_control)
        return Calls(
            by_sample=calls,
            retest=tuple(sorted(retest, key=lambda sample: -round(positive[sample], 4))),
            suspect_wells=found.suspect_wells,
            diluted=self._diluted,
            chances=SampleChances(positive, inhibitor),
            rounds_left=found.rounds_left,
            next_pools=found.next_pools,
            disagreements=found.disagreements,
        )
