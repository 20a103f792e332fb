"""Plays a first round to its end on made-up batches, by the very rules that will judge the real one."""

from dataclasses import replace
from math import inf, log
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from gti_app.model.pipetting import Tips
from gti_app.model.progress import Progress
from gti_app.model.screening._batches import Batches
from gti_app.model.screening._beliefs import Beliefs, Model, believe
from gti_app.model.screening._first_rounds import FirstRound
from gti_app.model.screening._later_rounds import later_round
from gti_app.model.screening._plates import INHIBITED, NEGATIVE, POSITIVE, Floats, Pair, Plates, Pools
from gti_app.model.screening._propagation import EXCHANGES
from gti_app.model.screening._rules import WAITING, Rules, Standing
from gti_app.model.screening._truth import true_chances
from gti_app.model.screening._tuning import PAST_THE_AIM, Tuning
from gti_app.model.screening.costs import Expected, Work, expect
from gti_app.model.screening.policy import Policy
from gti_app.model.screening.settings import Settings

STAGE = "Trying plans"
_MARGIN = 0.65  # plans aim below the promise on misses, because a lab sees only a sample of batches
_UNFORESEEN = 1.2  # measured: with unseen inhibitors, two later rounds cost and lose more than forecast
_ROOM = 0.92  # a blind first round that only just keeps the aim may fail it on other batches, at great cost
_NAMED, _COST_OF_UNNAMED = 0.975, 4  # naming 1% too few inhibitors is as bad as a plan 4% dearer
# An undetermined sample costs its well and a delay. Beyond a few, the plan has not kept to its rounds.
_FEW_OPEN, _COST_BEYOND_FEW = 0.025, 3.0
_OPEN_COSTS = (2.5, 4.0, 12.0, 50.0)
SLIGHT = 0.015  # of a cost: not worth another try
_NO_MISSES = 1e-5
_LEAST_MORE_CARE, _MOST_MORE_CARE = 1.4, 6


class Care(NamedTuple):
    """How much is spent on retests."""

    open_cost: float = _OPEN_COSTS[0]
    retest_positive: float | None = None  # as in `Policy`; None leaves it to the forecast
    for_inhibitors: float = 1  # divides the chance of being an inhibitor that is worth a retest


class Outcome(NamedTuple):
    policy: Policy
    care: Care
    expected: Expected
    lost: float  # the share of the positives that show which are cleared
    cost: float  # in wells of one sample, with the two penalties below
    unsettled: float  # for too many undetermined, or too few inhibitors named
    unsafe: float  # for too many missed


class Played(NamedTuple):
    outcome: Outcome
    is_exact: bool  # False if the policy was tightened afterwards, which would have changed earlier rounds
    more_care: Care
    hope: float  # about what it would cost with `more_care`


class _State(NamedTuple):
    plates: Plates
    beliefs: Beliefs
    standing: Standing
    tips: Floats  # of the later rounds, by batch


class Trial:
    def __init__(
        self,
        first: FirstRound,
        settings: Settings,
        model: Model,
        batches: Batches,
        progress: Progress,
        exchanges: int = EXCHANGES,
    ) -> None:
        progress.report(STAGE)
        self._first, self._settings, self._model = first, settings, model
        self._batches, self._progress, self._exchanges = batches, progress, exchanges
        largest = int(first.design.pool_sizes.max())
        self._rules = Rules(settings, model, min(largest, settings.max_pool_size))
        self._diluted = settings.diluted_out(largest)
        self._may_lose = _MARGIN * model.may_lose(self._diluted)
        self._is_blind = is_blind(settings) and largest > 1
        self._unforeseen = _UNFORESEEN if self._is_blind and settings.rounds > 2 else 1
        self._weights = np.repeat(batches.model_weights, batches.size)
        pools = Pools.repeating(first.design, batches.count)
        plates = Plates.of(batches.count, batches.size, pools, batches.read(pools, 0))
        self._begun = self._judged(plates, np.zeros(batches.count))
        self._first_truth = self._truth(self._begun)
        self._tuning = Tuning(
            self._rules, self._begun.standing, self._first_truth, self._weights, self._unforeseen
        )

    def guess(self, to_beat: float) -> tuple[float, Care]:
        """The cost, as far as the first round's chances foretell it, and the care that it takes."""
        if self._settings.rounds == 1:
            return self.play(Care()).outcome.cost, Care()
        first, best = self._first.work, (inf, Care())
        aim = self._may_lose * (_ROOM if self._is_blind else 1)
        for care in map(Care, _OPEN_COSTS):
            later = self._tuning.forecast(self._tuning.after_first_round(aim, *care))
            unsettled = _too_many_open(later.undetermined, first.wells + later.cost)
            cost = first.in_wells(self._settings) + self._unforeseen * later.cost + later.undetermined
            if cost + unsettled >= best[0]:
                break
            best = cost + unsettled, care
            if unsettled < SLIGHT * cost or cost > to_beat:
                break
        return best

    def play(self, care: Care) -> Played:
        """Plays every round, and then sets the limits of the last calls."""
        policy = self._tuning.after_first_round(self._may_lose, *care)
        if care.retest_positive is None:
            policy = self._tuning.eased(policy, self._may_lose)
        state = self._later_rounds(policy)
        truth, ended = self._first_truth, self._tuning
        if state is not self._begun:
            truth = self._truth(state)
            ended = Tuning(self._rules, state.standing, truth, self._weights)
        tuned = ended.after_last_round(policy, self._may_lose)
        outcome = self._sum_up(tuned, care, state, truth)
        if self._settings.rounds == 1:
            return Played(outcome, True, care, outcome.cost)
        sequels = [(_care_to_settle(outcome), outcome.cost - outcome.unsettled / 2)]
        if tuned.clear_positive < policy.clear_positive or outcome.unsafe:
            as_played = self._sum_up(replace(tuned, clear_positive=policy.clear_positive), care, state, truth)
            sequels.append(self._with_more_retests(as_played, policy.clear_positive / tuned.clear_positive))
        return Played(outcome, tuned.before_the_last_round() == policy, *min(sequels, key=itemgetter(1)))

    def follow(self, outcome: Outcome) -> Outcome:
        """Plays every round by a finished policy."""
        state = self._later_rounds(outcome.policy)
        return self._sum_up(outcome.policy, outcome.care, state, self._truth(state))

    def _with_more_retests(self, outcome: Outcome, tightened: float) -> tuple[Care, float]:
        """The care that would lose few enough, and its cost by the price that the policy puts on a miss."""
        excess, limit = max(outcome.lost / self._may_lose, 1), outcome.policy.retest_positive
        to_save = (excess - 1) * self._may_lose * self._model.prevalence * self._batches.size
        retests = to_save * excess**0.5 / limit  # each is dearer than the last
        # The further the last calls had to be `tightened`, the further below the limit the misses lie.
        step = max(excess**1.5, min(3 * (excess - 1), 1) * log(tightened), _LEAST_MORE_CARE)
        care = outcome.care._replace(retest_positive=limit / min(step, _MOST_MORE_CARE))
        return care, outcome.cost - outcome.unsafe + retests

    def _judged(self, plates: Plates, tips: Floats) -> _State:
        beliefs = believe(plates, self._model, self._progress, self._exchanges)
        return _State(plates, beliefs, self._rules.standing(plates, beliefs), tips)

    def _truth(self, state: _State) -> Pair:
        return true_chances(state.plates, state.beliefs, self._batches, self._rules, self._is_blind)

    def _later_rounds(self, policy: Policy) -> _State:
        state = self._begun
        for left in range(self._settings.rounds - 1, 0, -1):
            plates, beliefs, standing, tips = state
            verdicts, retests = self._rules.verdicts(standing, beliefs, policy, left)
            waiting = np.flatnonzero(verdicts == WAITING)
            if retests is None or not len(waiting):
                break
            pools = later_round(plates, waiting, retests, self._rules.largest_pool, self._progress)
            drawn = waiting if self._settings.tips is Tips.EACH_SAMPLE else pools.samples
            tips = tips + np.bincount(drawn // plates.size, minlength=plates.count)
            state = self._judged(plates.followed_by(pools, self._batches.read(pools, left)), tips)
        return state

    def _sum_up(self, policy: Policy, care: Care, state: _State, truth: Pair) -> Outcome:
        (plates, beliefs, standing, tips), (positive, inhibitor) = state, truth
        weights = self._batches.weights
        verdicts = self._rules.verdicts(standing, beliefs, policy, 0).of_samples

        def called(verdict: int, chances: Floats) -> float:
            return round(self._total(chances * (verdicts == verdict)), 15)

        left_open, first = plates.by_batch(verdicts == WAITING), self._first.work
        wells = np.bincount(plates.batches, minlength=plates.count) + left_open
        transfers = np.bincount(plates.batches, plates.pool_sizes, plates.count) + left_open
        later = (wells - first.wells, transfers - first.transfers, tips + left_open)
        work = first.plus(Work.with_one_channel(*(float(weights @ counts) for counts in later)))
        positives, inhibitors = (max(self._total(each), 1e-300) for each in (positive, inhibitor))
        lost = called(NEGATIVE, positive) / positives
        named = called(INHIBITED, inhibitor) / inhibitors if self._model.internal_control else None
        expected = expect(
            work,
            self._settings,
            wells=wells,
            weights=weights,
            false_positives=called(POSITIVE, 1 - positive),
            lost=lost,
            diluted_out=self._diluted,
            undetermined=float(weights @ left_open),
            inhibitors_named=named,
        )
        cost = work.in_wells(self._settings) + expected.undetermined
        unsettled = _too_many_open(expected.undetermined, expected.wells)
        if named is not None and self._settings.rates.inhibitor_rate:
            unsettled += cost * _COST_OF_UNNAMED * max(_NAMED - named, 0)
        unsafe = cost * max(lost / self._may_lose - PAST_THE_AIM, 0) * (lost > _NO_MISSES)
        return Outcome(policy, care, expected, lost, cost + unsettled + unsafe, unsettled, unsafe)

    def _total(self, by_sample: Floats) -> float:
        """Not `@`, which at this length wakes BLAS's threads, and they spin long after."""
        return float((self._weights * by_sample).sum())


def is_blind(settings: Settings) -> bool:
    """Whether pools may hold inhibitors that no control shows."""
    return settings.rates.inhibitor_rate > 0 and not settings.internal_control


def _too_many_open(undetermined: float, wells: float) -> float:
    return _COST_BEYOND_FEW * max(undetermined - _FEW_OPEN * wells, 0)


def _care_to_settle(outcome: Outcome) -> Care:
    care = outcome.care
    if (outcome.expected.inhibitors_named or 1) < _NAMED:
        care = care._replace(for_inhibitors=care.for_inhibitors * 4)
    return care._replace(
        open_cost=next((cost for cost in _OPEN_COSTS if cost > care.open_cost), care.open_cost)
    )
