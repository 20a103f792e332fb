"""Finds the cheapest first round by forecasts, and its price of a miss by playing it on planted truth."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from math import inf, log, sqrt

from gti_app.model.progress import Progress
from gti_app.model.screening._batches import Batches
from gti_app.model.screening._first_rounds import FirstRound, FirstRounds, Layers
from gti_app.model.screening._forecast import HIGHEST_PRICE, Forecast
from gti_app.model.screening._rehearsal import Rehearsal, Rehearsed
from gti_app.model.screening.costs import Work
from gti_app.model.screening.policy import USUAL_POLICY, Policy
from gti_app.model.screening.racks import Racks
from gti_app.model.screening.settings import Settings

# The made-up positives that a stage is worth, and the fewest and most transfers that may hold them.
_TO_FORECAST, _TO_PROMISE = (150, 14_000, 36_000), (1_000, 60_000, 200_000)
_YES_NO_EFFORT = 2.5  # such wells are so much quicker to judge
_MOST_SAMPLES_TO_SEARCH_ON = 2_400

_AIM = 0.96
_MOST_PLAYS = 5
_FREE = 1.005  # so much more cost is accepted for a higher price of a miss
_NOISE = 1.02  # forecasts that differ by less may differ by luck
_USUAL_LATER = 0.07  # wells a sample after the first round
_LEAST_EFFORT = 0.4
_MOST_FINALISTS = 3
_MISLED = 1.08  # a play that costs so much more than its forecast
_SIZE_STEP = 1.1
_WEIGHTS: dict[int, list[tuple[float, ...]]] = {
    1: [(weight,) for weight in (1, 2, 3, 4, 5, 6, 8)],
    2: [(1, 0), (1, 1), (2, 1), (2, 2), (3, 2), (3, 3), (4, 4)],
}
_HOPELESS = 1e18  # the cost of a first round that cannot keep the limit


class PlanSearch:
    """Keeps its forecasts, so that further limits on misses come cheaply."""

    def __init__(self, racks: Racks, settings: Settings, progress: Progress) -> None:
        self.racks, self.progress, self._plate_room = racks, progress, len(racks.free_wells())
        self.rounds = self._some_rounds = FirstRounds(racks, settings.pipette, settings.tips)
        if len(racks.places) > _MOST_SAMPLES_TO_SEARCH_ON:
            some = replace(racks, places=racks.places[:_MOST_SAMPLES_TO_SEARCH_ON])
            self._some_rounds = FirstRounds(some, settings.pipette, settings.tips)
        self._forecasts: dict[tuple[Layers, float, Policy], Forecast] = {}

    def ranked(self, settings: Settings, policy: Policy) -> dict[Layers, float]:
        """The first rounds met on the way downhill, with their foreseen costs, the cheapest first."""
        settings = _at_mean_risk(settings)
        costs: dict[Layers, float] = {}
        weights, sizes = _WEIGHTS[self.rounds.heads], _sizes(min(settings.largest_pool, self.rounds.samples))

        def cost(layers: Layers) -> float:
            if layers not in costs:
                costs[layers] = inf
                if self._least_cost(layers, settings) < min(costs.values()):
                    foreseen = self._forecast(layers, settings, policy).within(aimed_at(settings))
                    costs[layers] = foreseen.cost if foreseen.missed <= aimed_at(settings) else _HOPELESS
            return costs[layers]

        # A pool tells most when it is as likely as not to hold something.
        common = max(each.rates.prevalence for each in settings.by_target)
        telling = log(2) / max(common + settings.rates.inhibitor_rate * (not settings.pcr), 1e-9)
        step = min(range(len(sizes)), key=lambda step: abs(log(sizes[step] / telling)))

        def best_with(weight: int, stride: int = 2) -> float:
            nonlocal step
            steps = range(step % stride, len(sizes), stride)
            step = _downhill(lambda step: cost(Layers(weights[weight], sizes[step])), step, steps)
            return cost(Layers(weights[weight], sizes[step]))

        _downhill(best_with, 1, range(len(weights)))
        best, alone = min(costs, key=costs.__getitem__), Layers(weights[0], 1)
        step = sizes.index(best.size)
        best_with(weights.index(best.weights), stride=1)
        cost(alone)
        return dict(sorted(costs.items(), key=lambda found: (found[1], found[0] != alone)))

    def pays(self, settings: Settings, policy: Policy) -> bool:
        """Whether the best first round has pools, and is foreseen to cost less than a well a sample."""
        best, cost = next(iter(self.ranked(settings, policy).items()))
        return best.size > 1 and cost < self._some_rounds.samples

    def finalists(self, settings: Settings, policy: Policy) -> Iterator[tuple[FirstRound, Rehearsed]]:
        """Plays the best first round, and then others for as long as their forecasts beat what was played.

        Forecasts err alike for first rounds that are alike, so those are passed over.
        """
        scale, lowest, plays = self.rounds.samples / self._some_rounds.samples, inf, 0
        smallest: dict[
            tuple[float, ...], float
        ] = {}  # by weight: only smaller pools are worth a further play
        for layers, foreseen in self.ranked(settings, policy).items():
            if (
                plays == _MOST_FINALISTS
                or scale * foreseen > _NOISE * lowest
                or (plays and foreseen >= _HOPELESS)
            ):
                return
            if layers.size < smallest.get(layers.weights, inf):
                first, plays = self.rounds.layered(layers), plays + 1
                # Many retests are slow to play, and vary less from batch to batch.
                later = (scale * foreseen - first.work.in_wells(settings)) / self.rounds.samples
                effort = max(_USUAL_LATER / max(later, _USUAL_LATER), _LEAST_EFFORT)
                played = self.promise(first, settings, policy, effort)
                is_kept = played.most_missed <= settings.limit
                lowest = min(lowest, played.cost) if is_kept else lowest
                is_misled = not is_kept or played.cost > _MISLED * scale * foreseen
                smallest[layers.weights] = is_misled * layers.size / _SIZE_STEP
                yield first, played
                if effort == _LEAST_EFFORT and not is_misled:
                    return

    def _least_cost(self, layers: Layers, settings: Settings) -> float:
        return Work(self._some_rounds.samples * sum(layers.weights) / layers.size, 0, 0, 0, 0).in_wells(
            settings
        )

    def promise(self, first: FirstRound, settings: Settings, policy: Policy, effort: float = 1) -> Rehearsed:
        return promise(first, settings, policy, self._plate_room, self.progress, effort)

    def _forecast(self, layers: Layers, settings: Settings, policy: Policy) -> Forecast:
        key = layers, settings.least_error(self.rounds.samples), policy
        if key not in self._forecasts:
            first = self._some_rounds.layered(layers)
            batches = _batches(first, settings, _TO_FORECAST)
            rehearsal = Rehearsal(first, settings, batches, self._plate_room, self.progress)
            self._forecasts[key] = Forecast(rehearsal, policy)
        return self._forecasts[key]


def promise(
    first: FirstRound,
    settings: Settings,
    policy: Policy,
    plate_room: int,
    progress: Progress,
    effort: float = 1,
) -> Rehearsed:
    """The cheapest play whose interval keeps the limit on misses, or else the one that comes closest."""
    positives, fewest, most = _TO_PROMISE
    batches = _batches(first, settings, (positives, round(fewest * sqrt(effort)), round(most * effort)))
    rehearsal = Rehearsal(first, settings, batches, plate_room, progress)
    if settings.is_fixed:
        return rehearsal.play(policy)
    forecast, aim, plays = (
        Forecast(rehearsal, policy),
        aimed_at(settings),
        list[Rehearsed](),
    )
    too_low, enough = 0.0, inf
    for _ in range(_MOST_PLAYS):
        price = max(_free_price(forecast, aim), 1.15 * too_low)
        if price > min(enough / 1.1, HIGHEST_PRICE):
            break
        plays.append(played := rehearsal.play(replace(policy, miss_price=price)))
        is_kept = played.most_missed <= aimed_at(settings)
        too_low, enough = (too_low, price) if is_kept else (price, enough)
        # The forecast is taken to err by the same factor at the next price.
        aim = forecast.at(price).missed * aimed_at(settings) / max(played.most_missed, 1e-12) * 0.98
        if (
            is_kept
            and played.cost - forecast.at(price).cost + forecast.within(aim).cost > played.cost / 1.015
        ):
            break
        if not is_kept and len(plays) > 1:
            too_low *= 1.5 ** (len(plays) - 1)
    kept = [played for played in plays if played.most_missed <= aimed_at(settings)]
    return (
        min(kept, key=lambda played: played.cost)
        if kept
        else min(plays, key=lambda played: played.most_missed)
    )


def _free_price(forecast: Forecast, aim: float) -> float:
    """The price that meets the aim, doubled for as long as that costs next to nothing."""
    found = forecast.within(aim)
    price = found.miss_price
    while price < USUAL_POLICY.miss_price and forecast.at(2 * price).cost <= _FREE * found.cost:
        price *= 2
    return price


def aimed_at(settings: Settings) -> float:
    """Short of the limit on misses, since wells hold sums where the engine takes the highest member."""
    return settings.limit * _AIM


def _at_mean_risk(settings: Settings) -> Settings:
    return replace(settings.by_target[0], risks=None) if settings.risks else settings


def _batches(first: FirstRound, settings: Settings, effort: tuple[int, int, int]) -> Batches:
    size, (positives, fewest, most) = first.design.sample_count, effort
    kinds, weight = [each.well_kind(size) for each in settings.by_target], max(first.work.transfers / size, 2)
    samples = min(max(positives / min(kind.prevalence for kind in kinds), fewest / weight), most / weight)
    samples *= (1 if settings.by_target[0].pcr else _YES_NO_EFFORT) / sqrt(len(kinds))
    return Batches.draw(kinds, size, round(samples), settings.log_risks)


def _sizes(largest: int) -> list[int]:
    sizes = [largest]
    while sizes[-1] > 2:
        sizes.append(min(round(sizes[-1] / _SIZE_STEP), sizes[-1] - 1))
    return sizes


def _downhill(cost: Callable[[int], float], start: int, places: range) -> int:
    """Walks up until the cost clearly rises, and if that gains nothing, down."""
    best, lowest = start, cost(start)
    for stride in (places.step, -places.step):
        place = start + stride
        while place in places and (found := cost(place)) < _NOISE * lowest:
            best, lowest = (place, found) if found < lowest else (best, lowest)
            place += stride
        if best != start:
            break
    return best
