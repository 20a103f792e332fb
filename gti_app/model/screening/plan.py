"""The cheapest screening that keeps the promise on missed positives."""

from bisect import bisect_left
from dataclasses import dataclass

from gti_app._errors import InputError
from gti_app.model.design import Design
from gti_app.model.pipetting import USUAL_TIMINGS, Pipette, Timings, Tips
from gti_app.model.progress import Progress
from gti_app.model.rates import Rates
from gti_app.model.screening._attempts import Attempts
from gti_app.model.screening._batches import Batches
from gti_app.model.screening._beliefs import FINEST_PROMISE, Model
from gti_app.model.screening._effort import samples_to_promise_by
from gti_app.model.screening._first_rounds import FirstRound, FirstRounds
from gti_app.model.screening._guesses import Guesses
from gti_app.model.screening._search import search
from gti_app.model.screening._trial import Care, Trial
from gti_app.model.screening.costs import Expected, Work
from gti_app.model.screening.policy import Policy
from gti_app.model.screening.racks import Racks, Well
from gti_app.model.screening.rounds import Rounds
from gti_app.model.screening.settings import (
    USUAL_MISSED,
    USUAL_POOL_SIZE,
    USUAL_PRICES,
    USUAL_ROUNDS,
    Dilution,
    Prices,
    Settings,
)

_MOST_SAMPLES_TO_SEARCH_ON = 4_800


@dataclass(frozen=True, eq=False)
class Plan:
    """A first round, and the policy by which the later rounds and the calls follow from its results."""

    settings: Settings
    policy: Policy
    design: Design
    places: tuple[Well, ...]  # of the first round's pools
    expected: Expected
    warnings: tuple[str, ...]

    @property
    def keeps_promise(self) -> bool:
        return self.expected.missed <= max(self.settings.max_missed, FINEST_PROMISE)

    def start(self) -> Rounds:
        return Rounds.begin(self.design, self.settings, self.policy)


def plan_screening(
    samples: int,
    rates: Rates,
    *,
    internal_control: bool = False,
    rounds: int = USUAL_ROUNDS,
    max_pool_size: int = USUAL_POOL_SIZE,
    max_missed: float = USUAL_MISSED,
    pipette: Pipette | str = Pipette.SINGLE,
    prices: Prices = USUAL_PRICES,
    tips: Tips | str = Tips.EACH_TRANSFER,
    timings: Timings = USUAL_TIMINGS,
    dilution: Dilution | None = None,
    progress: Progress | None = None,
) -> Plan:
    """The cheapest plan for samples that fill 96-well plates row by row."""
    settings = Settings(
        rates=rates,
        internal_control=internal_control,
        rounds=rounds,
        max_pool_size=max_pool_size,
        max_missed=max_missed,
        pipette=pipette,  # type: ignore[arg-type]  # Settings checks and converts both
        tips=tips,  # type: ignore[arg-type]
        timings=timings,
        prices=prices,
        dilution=dilution,
    )
    return make_plan(Racks.in_order(samples), settings, progress)


def make_plan(racks: Racks, settings: Settings, progress: Progress | None = None) -> Plan:
    progress, samples = progress or Progress(), len(racks.places)
    _refuse_the_impossible(settings)
    model, largest = Model.of(settings, samples), _largest_pool(settings, samples)
    rounds = some_rounds = FirstRounds(racks, settings.pipette, settings.tips)
    if samples > _MOST_SAMPLES_TO_SEARCH_ON:
        some = Racks(
            racks.places[:_MOST_SAMPLES_TO_SEARCH_ON], racks.sample_shape, racks.pool_shape, racks.blocked
        )
        some_rounds = FirstRounds(some, settings.pipette, settings.tips)
    guesses = Guesses(some_rounds, settings, model, largest, progress)
    for shape, care in (search(guesses, settings, model, progress), (guesses.alone.shape, Care())):
        recipe = rounds.recipe(*shape)
        plan = _plan_with(rounds.build(recipe), rounds.places(recipe), care, settings, progress)
        if plan.keeps_promise:
            return plan
    raise InputError(
        f"no plan misses as few as {100 * settings.max_missed:g}% of positives at this error rate; allow "
        f"{100 * plan.expected.missed:.2g}% or more"
    )


def plan_for_design(design: Design, settings: Settings, progress: Progress | None = None) -> Plan:
    """The best way to go on from a first round that was designed elsewhere."""
    transfers = int(design.pool_sizes.sum())
    tips = design.sample_count if settings.tips is Tips.EACH_SAMPLE else transfers
    first = FirstRound(design, Work.with_one_channel(design.pool_count, transfers, tips))
    return _plan_with(first, (), Care(), settings, progress or Progress())


def _plan_with(
    first: FirstRound, places: tuple[Well, ...], care: Care, settings: Settings, progress: Progress
) -> Plan:
    samples = first.design.sample_count
    model = Model.of(settings, samples)
    batches = Batches.draw(settings, model, samples, samples_to_promise_by(settings, first.weight))
    outcome = Attempts(Trial(first, settings, model, batches, progress), care).promise()
    warnings = []
    if first.design.pool_sizes.max() == 1:
        warnings.append("Pooling does not pay at these rates, limits and prices: test each sample alone.")
    return Plan(settings, outcome.policy, first.design, places, outcome.expected, tuple(warnings))


def _refuse_the_impossible(settings: Settings) -> None:
    confusion = settings.rates.confusion(settings.internal_control)
    if confusion[1, 1] <= confusion[0, 1]:
        raise InputError(
            "at this error rate a positive well reads + no more often than a negative one, so no plan can "
            "find positives; give the rate as a share (0.01 is 1%)"
        )
    if settings.max_missed == 0 and confusion[1, 0] > 0:
        raise InputError(
            "where wells can read wrong, every plan misses some positives; allow a share such as 0.02"
        )


def _largest_pool(settings: Settings, samples: int) -> int:
    """Within the user's limit, and short of what would dilute more out of sight than may be missed."""
    sizes = range(2, min(settings.max_pool_size, samples) + 1)
    return 1 + bisect_left(
        sizes, True, key=lambda size: settings.diluted_out(size) > 0.9 * settings.max_missed
    )
