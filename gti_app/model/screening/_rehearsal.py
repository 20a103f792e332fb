"""Plays a first round to its end on made-up batches, by the code that judges a real plate."""

from math import ceil, sqrt
from typing import NamedTuple

import numpy as np

from gti_app.model.design import Indices
from gti_app.model.kinds.kind import POSITIVE, Floats
from gti_app.model.progress import Progress
from gti_app.model.screening._batches import Batches
from gti_app.model.screening._beliefs import believe, weighed
from gti_app.model.screening._decisions import Decision, Situation
from gti_app.model.screening._first_rounds import FirstRound
from gti_app.model.screening._graph import Graph, Round
from gti_app.model.screening._propagation import in_hindsight
from gti_app.model.screening.costs import Expected, Work
from gti_app.model.screening.policy import Policy
from gti_app.model.screening.settings import Settings

_STANDARD_ERRORS = 2.0


class Rehearsed(NamedTuple):
    policy: Policy
    expected: Expected
    cost: float  # in wells that hold one sample, with open samples at the policy's price
    most_missed: float  # the upper end of the interval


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
        wells = Round.repeating(first.design, batches.count)
        self.opening = self._situation(Graph.of(batches.count * batches.size, wells, batches.read(wells, 0)))

    def play(self, policy: Policy) -> Rehearsed:
        batches, situation = self.batches, self.opening
        wells, transfers = np.zeros((2, batches.count))
        for done in range(1, self.settings.rounds + 1):
            left = self.settings.rounds - done
            decision = situation.decide(policy, left, situation.cleared(policy, left))
            if not left or not decision.waiting.any():
                break
            more = situation.next_round(decision, policy, left)
            of_well = np.empty(len(more.dilutions), np.intp)
            of_well[more.pools] = more.samples // batches.size
            made = self._by_batch(of_well)
            wells += made + self.settings.control_wells * np.ceil(made / self._plate_room)
            transfers += self._by_batch(more.samples // batches.size)
            situation = self._situation(situation.graph.followed_by(more, batches.read(more, done)))
        still_open = self._by_batch(np.flatnonzero(decision.waiting) // batches.size)
        return self._summary(situation, decision, policy, wells + still_open, transfers + still_open)

    def _situation(self, graph: Graph) -> Situation:
        beliefs = believe(graph, self.batches.kind, self._progress)
        return Situation(graph, beliefs, self.settings, self.batches.size, np.zeros(graph.sample_count, bool))

    def _by_batch(self, batches: Indices) -> Floats:
        return np.bincount(batches, minlength=self.batches.count).astype(float)

    def _summary(
        self, end: Situation, decision: Decision, policy: Policy, wells: Floats, transfers: Floats
    ) -> Rehearsed:
        """`wells` and `transfers` are each batch's after its first round."""
        batches, settings, kind, beliefs = self.batches, self.settings, self.batches.kind, end.beliefs
        weights, moved = batches.sample_weights, float(batches.weights @ transfers)
        work = self.first_work.plus(Work.with_one_channel(float(batches.weights @ wells), moved, moved))
        low, high = np.quantile(wells, [0.05, 0.95], weights=batches.weights, method="inverted_cdf")
        undetermined = float(weights @ (decision.waiting & ~decision.inhibitor))

        cleared = weights * decision.cleared / batches.size
        as_share = (1 - self.diluted_out) / (kind.prior @ kind.visible)
        hindsight = in_hindsight(end.graph, kind.prior, beliefs.likelihoods, batches.specimens.levels)
        misses = as_share * cleared * weighed(hindsight, kind.visible)
        missed, margin = self.diluted_out + float(misses.sum()), _STANDARD_ERRORS * sqrt(misses @ misses)
        believed = self.diluted_out + float(as_share * cleared @ beliefs.visible)
        unseen = float(misses @ ~end.graph.members_of(end.graph.wells.results == POSITIVE))
        expected = Expected(
            wells=float(work.wells),
            moves=float(work.moves),
            tips=float(work.tips),
            minutes=float(work.minutes(settings)),
            price=float(work.price(settings)),
            false_positives=float(weights @ (decision.positive * np.maximum(1 - beliefs.positive, 0))),
            missed=missed,
            wells_low=int(self.first_work.wells + low),
            wells_high=int(self.first_work.wells + high),
            transfers=float(work.transfers),
            undetermined=undetermined,
            diluted_out=unseen if settings.pcr else self.diluted_out,
            inhibitors_named=(
                float(np.average(decision.inhibitor, weights=weights * beliefs.inhibitor + 1e-300))
                if settings.internal_control
                else None
            ),
            missed_low=max(missed - margin, self.diluted_out),
            missed_high=min(max(missed + margin, believed), 1.0),
            lost_from_ct=kind.lost_from(weighed(beliefs.target.samples.T, cleared) / kind.prior),
        )
        cost = work.in_wells(settings) + (policy.open_cost - 1) * undetermined
        return Rehearsed(policy, expected, cost, max(missed + margin, believed))
