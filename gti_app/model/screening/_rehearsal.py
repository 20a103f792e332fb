"""Plays a first round to its end on made-up batches, by the code that judges a real plate."""

from collections.abc import Sequence
from math import ceil, sqrt
from typing import NamedTuple

import numpy as np

from gti_app.model.design import Indices
from gti_app.model.kinds.kind import POSITIVE, Floats, Specimens
from gti_app.model.progress import Progress
from gti_app.model.screening._batches import Batches
from gti_app.model.screening._beliefs import believe, weighed
from gti_app.model.screening._decisions import Decision, decide
from gti_app.model.screening._first_rounds import FirstRound
from gti_app.model.screening._graph import Graph, Round
from gti_app.model.screening._next_round import next_round
from gti_app.model.screening._propagation import in_hindsight
from gti_app.model.screening._situation import Situation
from gti_app.model.screening.costs import Expected, Work
from gti_app.model.screening.policy import Policy
from gti_app.model.screening.settings import Settings

_STANDARD_ERRORS = 2.0


class Rehearsed(NamedTuple):
    policy: Policy
    expected: Expected
    cost: float  # in wells that hold one sample, with open samples at the policy's price
    most_missed: float  # the upper end of the interval


class _Losses(NamedTuple):
    """Shares of one target's positives."""

    missed: float
    low: float
    high: float
    diluted_out: float
    by_level: list[float]


class Rehearsal:
    def __init__(
        self, first: FirstRound, settings: Settings, batches: Batches, plate_room: int, progress: Progress
    ) -> None:
        """`plate_room` is the number of pools that a plate takes."""
        largest = int(first.design.pool_sizes.max())
        self.first, self.batches, self.settings = first, batches, settings.with_pools_up_to(largest)
        self.diluted_out = settings.diluted_out(largest)
        self._plate_room, self._progress = plate_room, progress
        plates = len({place[0] for place in first.places}) or ceil(first.work.wells / plate_room)
        self.first_work = first.work.plus(Work(plates * settings.control_wells, 0, 0, 0, 0))
        wells, self._targets = Round.repeating(first.design, batches.count), self.settings.by_target
        self.openings = self._situations(
            [Graph.of(batches.count * batches.size, wells, reads) for reads in batches.read(wells, 0)]
        )

    def play(self, policy: Policy) -> Rehearsed:
        batches, situations = self.batches, self.openings
        wells, transfers = np.zeros((2, batches.count))
        for done in range(1, self.settings.rounds + 1):
            left = self.settings.rounds - done
            decisions = [decide(each, policy, left, each.cleared(policy, left)) for each in situations]
            waiting = np.any([decision.waiting for decision in decisions], axis=0)
            if not left or not waiting.any():
                break
            more = next_round(decisions, policy, left)
            of_well = np.empty(len(more.dilutions), np.intp)
            of_well[more.pools] = more.samples // batches.size
            made = self._by_batch(of_well)
            wells += made + self.settings.control_wells * np.ceil(made / self._plate_room)
            transfers += self._by_batch(more.samples // batches.size)
            reads = zip(situations, batches.read(more, done), strict=True)
            situations = self._situations([each.graph.followed_by(more, read) for each, read in reads])
        still_open = self._by_batch(np.flatnonzero(waiting) // batches.size)
        return self._summary(decisions, policy, wells + still_open, transfers + still_open)

    def _situations(self, graphs: Sequence[Graph]) -> list[Situation]:
        found = []
        for graph, kind, settings in zip(graphs, self.batches.kinds, self._targets, strict=True):
            beliefs, nobody = (
                believe(graph, kind, settings.log_risks, self._progress),
                np.zeros(graph.sample_count, bool),
            )
            found.append(Situation(graph, beliefs, settings, self.batches.size, nobody, beliefs))
        return found

    def _by_batch(self, batches: Indices) -> Floats:
        return np.bincount(batches, minlength=self.batches.count).astype(float)

    def _summary(
        self, decisions: Sequence[Decision], policy: Policy, wells: Floats, transfers: Floats
    ) -> Rehearsed:
        """`wells` and `transfers` are each batch's after its first round."""
        batches, settings = self.batches, self.settings
        weights, moved = batches.sample_weights, float(batches.weights @ transfers)
        work = self.first_work.plus(Work.with_one_channel(float(batches.weights @ wells), moved, moved))
        low, high = np.quantile(wells, [0.05, 0.95], weights=batches.weights, method="inverted_cdf")
        undetermined = float(weights @ np.any([each.waiting & ~each.inhibitor for each in decisions], axis=0))
        false = sum(weights @ (each.positive * (1 - each.situation.beliefs.positive)) for each in decisions)
        inhibits = weights * decisions[0].situation.beliefs.inhibitor + 1e-300
        losses = list(map(self._losses, decisions, batches.specimens))
        worst, most = max(losses), max(each.high for each in losses)
        expected = Expected(
            wells=float(work.wells),
            moves=float(work.moves),
            tips=float(work.tips),
            minutes=float(work.minutes(settings)),
            price=float(work.price(settings)),
            false_positives=max(float(false), 0.0),
            missed=worst.missed,
            wells_low=int(self.first_work.wells + low),
            wells_high=int(self.first_work.wells + high),
            transfers=float(work.transfers),
            undetermined=undetermined,
            diluted_out=worst.diluted_out,
            inhibitors_named=(
                float(np.average(decisions[0].inhibitor, weights=inhibits))
                if settings.internal_control
                else None
            ),
            missed_low=worst.low,
            missed_high=most,
            lost_from_ct=decisions[losses.index(worst)].situation.beliefs.kind.lost_from(
                np.array(worst.by_level)
            ),
        )
        return Rehearsed(
            policy, expected, work.in_wells(settings) + (policy.open_cost - 1) * undetermined, most
        )

    def _losses(self, decision: Decision, specimens: Specimens) -> _Losses:
        graph, beliefs = decision.situation.graph, decision.situation.beliefs
        kind, cleared = beliefs.kind, self.batches.sample_weights * decision.cleared / self.batches.size
        as_share = (1 - self.diluted_out) / (kind.prior @ kind.visible)
        hindsight = in_hindsight(graph, beliefs.prior, beliefs.likelihoods, specimens.levels)
        misses = as_share * cleared * weighed(hindsight, kind.visible)
        missed, margin = self.diluted_out + float(misses.sum()), _STANDARD_ERRORS * sqrt(misses @ misses)
        # A way of being missed may be too rare to have been planted, but the chances still count it.
        believed = self.diluted_out + float(as_share * cleared @ beliefs.visible)
        unseen = float(misses @ ~graph.members_of(graph.wells.results == POSITIVE))
        return _Losses(
            min(missed, 1.0),
            max(missed - margin, self.diluted_out),
            min(max(missed + margin, believed), 1.0),
            unseen if decision.situation.settings.pcr else self.diluted_out,
            (weighed(beliefs.target.samples.T, cleared) / kind.prior).tolist(),
        )
