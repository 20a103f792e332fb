"""Whether a plate's controls, taken together, let its signal be judged."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from statistics import median

from gti_app._errors import InputError
from gti_app.bench.run.bench_work import Control
from gti_app.bench.run.cutoff import Cutoff, Side
from gti_app.bench.run.plate_controls import Measure, PlateControls
from gti_app.bench.run.plates import Place
from gti_app.bench.run.readout import Readout

_CONTROLS_FOR_A_STRAY = 8
_BEYOND_CHANCE = 4  # standard deviations


def refuse_lacking_controls(readout: Readout, wells: Sequence[Place]) -> None:
    """On the plates that have readings in these wells."""
    is_one_plate = not max(wells).plate
    for cutoff in (each for each in readout.cutoffs if each.is_relative):
        readings = readout.series(cutoff.channel).readings
        for plate in sorted({place.plate for place in wells if place in readings}):
            if lack := readout.controls_on(cutoff, plate).lack(cutoff.measure):
                name = "the plate" if is_one_plate else f"plate {plate + 1}"
                raise InputError(f"{cutoff.channel!r} is judged by each plate's controls, but {name} {lack}")


def plate_faults(readout: Readout, plates: Iterable[int]) -> dict[int, str]:
    """Each completes "the controls …"."""
    by_plate = {plate: readout.controls_on(readout.target, plate) for plate in plates}
    directions = Counter(each.falls for each in by_plate.values() if each.scale(Measure.EFFECT))
    found = {plate: next(_faults(readout.target, each, directions), "") for plate, each in by_plate.items()}
    return {plate: fault for plate, fault in found.items() if fault}


def _faults(cutoff: Cutoff, controls: PlateControls, directions: Counter[bool]) -> Iterator[str]:
    z_prime, limit = controls.z_prime, cutoff.z_prime_limit
    if z_prime is not None and limit is not None and z_prime < limit:
        yield f"give Z′ = {z_prime:.2f}, below the limit of {limit:g}"
    if cutoff.measure is Measure.EFFECT and controls.scale(cutoff.measure):
        if directions[controls.falls] <= directions[not controls.falls]:
            yield "run the other way than on other plates, as if a plate were turned by 180°"
    elif cutoff.measure is Measure.FOLD and cutoff.side is Side.ABOVE and len(controls.negatives) == 2:
        # Of two, the median is the mean, behind which a spoilt well would hide and raise the cut-off.
        low, high = sorted(controls.negatives)
        chance = _BEYOND_CHANCE * median(controls.negatives) ** 0.5 if controls.are_counts and low >= 0 else 0
        if high > cutoff.value * low and high - low > chance:
            yield f"disagree, as the negative ones read {low:g} and {high:g}"


def strays(controls: Sequence[Control], faults: Mapping[Control, str], readout: Readout) -> set[Control]:
    """Among many controls of a kind, one in eight may read wrong. So may a count, by chance alone."""
    if not (readout.is_signal or readout.target.is_relative):
        return set()
    counts = Counter((each.kind, each.place.plate) for each in controls)
    wrong = Counter((each.kind, each.place.plate) for each in faults)
    few = {key for key in wrong if wrong[key] * _CONTROLS_FOR_A_STRAY <= counts[key]}
    return {each for each in faults if (each.kind, each.place.plate) in few or _is_chance(each, readout)}


def _is_chance(control: Control, readout: Readout) -> bool:
    target, place = readout.target, control.place
    controls, reading = (
        readout.controls_on(target, place.plate),
        readout.series(target.channel).readings.get(place),
    )
    if not (control.result == "+" and controls.are_counts and isinstance(reading, float | int)):
        return False
    level = max(controls.negative or 0, 1)
    return place not in readout.overridden and bool(abs(reading - level) <= _BEYOND_CHANCE * level**0.5)
