"""The rules that no chance overrides, checked after each step of random screenings by code of their own."""

import random
from dataclasses import dataclass, replace

import pytest

from gti_app.model import Call, Design, Pcr, Rates
from gti_app.model.screening.judgement import judge
from gti_app.model.screening.policy import USUAL_POLICY, Policy
from gti_app.model.screening.readings import WellReading
from gti_app.model.screening.settings import Settings

SAMPLES = 48
LINES = [
    [sample for sample in range(SAMPLES) if line(sample) == number]
    for line, count in (
        (lambda sample: sample // 8, 6),
        (lambda sample: sample % 8, 8),
        (lambda sample: (sample + sample // 8) % 8, 8),
    )
    for number in range(count)
]
EAGER = Policy(miss_price=2)  # to clear
USUAL = Settings(rates=Rates(0.005, 0.0087, 0.005), internal_control=True)
DARK, LIT = WellReading("-"), WellReading("+")


@dataclass(frozen=True)
class Well:
    round: int
    members: tuple[int, ...]
    reading: WellReading

    @property
    def has_signal(self):
        return self.reading.result == "+" or self.reading.had_signal or self.reading.ct is not None

    @property
    def is_negative(self):
        return self.reading.result == "-" and not self.has_signal and not self.reading.is_void


def judged(wells, settings=USUAL, policy=EAGER, withdrawn=()):
    rows = [[pool for pool, well in enumerate(wells) if sample in well.members] for sample in range(SAMPLES)]
    rounds = [well.round for well in wells]
    starts, readings = sorted(map(rounds.index, set(rounds))), [well.reading for well in wells]
    return judge(Design(rows, len(wells)), readings, starts, settings, policy, withdrawn=withdrawn)


def grid(**readings):
    """Rows and columns, all negative but for such as `row0` and `column3`."""
    names = [f"row{number}" for number in range(6)] + [f"column{number}" for number in range(8)]
    return [Well(0, tuple(pool), readings.get(name, DARK)) for name, pool in zip(names, LINES, strict=False)]


def cleared(judgement):
    return {*judgement.samples_called(Call.NEGATIVE), *judgement.settled}


def check_rules(wells, judgement, withdrawn):
    free = cleared(judgement)
    assert not withdrawn & {
        *free,
        *judgement.retest,
        *(each for pool in judgement.next_pools for each in pool),
    }
    assert all(any(sample in well.members and well.is_negative for well in wells) for sample in free)
    for well in wells:
        if not well.has_signal or well.reading.is_void:
            continue
        is_accounted_for = len(well.members) > 1 and set(well.members) - free - withdrawn
        for sample in () if is_accounted_for else free.intersection(well.members):
            assert any(
                later.round > well.round
                and later.is_negative
                and sample in later.members
                and len(later.members) < max(len(well.members), 2)
                for later in wells
            )


def lesser_evidence(well, luck):
    reading = well.reading
    choices = [
        reading._replace(result="", had_signal=True),
        reading._replace(result=""),
        WellReading(had_signal=True, dilution=reading.dilution),
        WellReading(dilution=reading.dilution),
    ]
    return replace(well, reading=luck.choice(choices))


def random_screening(seed):
    """Yields the wells after each step, with all else that `judged` takes."""
    luck = random.Random(seed)
    pcr, control = luck.random() < 0.5, luck.random() < 0.7
    settings = Settings(
        rates=Rates(luck.choice([0, 0.005, 0.05]), luck.choice([0, 0.01]), luck.choice([0, 0.005, 0.03])),
        internal_control=control,
        rounds=luck.choice([1, 2, 2, 3]),
        pcr=Pcr(control_ct=luck.choice([28, None])) if pcr else None,
        method=luck.choice(["best", "best", "best", "array"]),
    )
    policy, withdrawn = luck.choice([EAGER, Policy(miss_price=30), USUAL_POLICY]), set()
    cts = {sample: luck.uniform(18, 38) for sample in luck.sample(range(SAMPLES), luck.randrange(4))}
    inhibitors = set(luck.sample(range(SAMPLES), luck.randrange(2)))

    def read(members, dilution=1):
        held = [cts[sample] for sample in members if sample in cts]
        ct = min(held) + (len(members) * dilution).bit_length() - 1 + luck.gauss(0, 0.5) if held else None
        if luck.random() < 0.06:
            ct = None if held else luck.uniform(25, 40)
        if inhibitors.intersection(members) and dilution == 1:
            return WellReading("x" if control else "-", control_ct=36 if pcr else None)
        numbers = (ct, luck.gauss(28, 0.4)) if pcr and luck.random() < 0.9 else (None, None)
        return WellReading("+" if ct else "-", *numbers, dilution=dilution)

    wells = [Well(0, tuple(pool), read(pool)) for pool in LINES[: luck.choice([6, 14, 22])]]
    for _ in range(8):
        yield wells, settings, policy, withdrawn
        wells, step, at = list(wells), luck.random(), luck.randrange(len(wells))
        if step < 0.45:
            judgement, number = judged(wells, settings, policy, withdrawn), wells[-1].round + 1
            asked = list(zip(judgement.next_pools, judgement.next_dilutions, strict=True))
            for pool, dilution in [*asked[luck.random() < 0.2 :], ((luck.randrange(SAMPLES),), 1)]:
                wells.append(
                    Well(number, pool, read(pool, dilution) if luck.random() < 0.9 else WellReading())
                )
        elif step < 0.75:
            wells[at] = replace(wells[at], reading=luck.choice([DARK, LIT, read(wells[at].members)]))
        elif step < 0.9:
            wells[at] = replace(wells[at], members=tuple({*wells[at].members, luck.randrange(SAMPLES)}))
        else:
            withdrawn = withdrawn | {luck.randrange(SAMPLES)}


@pytest.mark.parametrize("seed", [*range(25), 424])
def test_the_rules_hold_after_each_step(seed):
    luck = random.Random(seed)
    for wells, *terms in random_screening(seed):
        before = judged(wells, *terms)
        check_rules(wells, before, terms[-1])

        lesser = [
            lesser_evidence(well, luck) if well.has_signal and luck.random() < 0.4 else well for well in wells
        ]
        failed = luck.choice(wells).round
        void = [replace(well, reading=well.reading._replace(is_void=well.round == failed)) for well in wells]
        for changed in (lesser, void):
            after = judged(changed, *terms)
            check_rules(changed, after, terms[-1])
            assert cleared(after) <= cleared(before)


@pytest.mark.parametrize("method", ["best", "array"])
@pytest.mark.parametrize(
    "reading",
    [LIT, WellReading("", had_signal=True), WellReading("-", ct=39.0), WellReading()],
    ids=["positive", "grey", "past the cut-off", "unread"],
)
def test_the_members_of_a_lone_pool_are_retested_in_smaller_wells(reading, method):
    settings, wells = replace(USUAL, method=method), grid(row0=reading)
    first = judged(wells, settings)
    assert sorted(first.retest) == sorted(each for pool in first.next_pools for each in pool) == LINES[0]
    assert max(map(len, first.next_pools)) < 8
    assert judged(wells, replace(settings, rounds=1)).samples_called(Call.UNDETERMINED) == LINES[0]
    assert not judged([*wells, *(Well(1, pool, DARK) for pool in first.next_pools)], settings).retest
    assert sorted(judged([*wells, Well(1, tuple(LINES[0]), DARK)], settings).retest) == LINES[0]


def test_when_the_likely_cause_is_negative_the_other_members_are_open_again():
    settings, wells = replace(USUAL, rates=Rates(0.01, 0, 0.001)), grid(row0=LIT, column0=LIT)
    assert judged(wells, settings).next_pools == ((0,),)
    assert not judged([*wells, Well(1, (0,), LIT)], settings).retest
    twice_negative = [*wells, *[Well(1, (0,), DARK)] * 3]
    assert set(judged(twice_negative, settings).retest) == {*LINES[0], *LINES[6]} - {0}


@pytest.mark.parametrize("dilution", [1, 10])
def test_signal_in_its_own_well_is_undone_only_by_a_later_one(dilution):
    wells = [*grid(), Well(1, (5,), LIT._replace(dilution=dilution)), Well(1, (5,), DARK)]
    assert judged(wells).next_pools == ((5,),)
    assert judged([*wells, Well(2, (5, 6), DARK)]).calls[5] is Call.UNDETERMINED
    assert judged([*wells, Well(2, (5,), DARK)]).calls[5] is Call.NEGATIVE


def test_a_withdrawn_sample_accounts_for_no_signal():
    judgement = judged(grid(row0=LIT, column0=LIT), withdrawn={0})
    assert judgement.calls[0] is Call.UNDETERMINED
    assert {each for pool in judgement.next_pools for each in pool} == {*LINES[0], *LINES[6]} - {0}


def test_a_round_that_leaves_a_waiting_sample_out_does_not_clear_it():
    settings, policy = Settings(rates=Rates(0.02, 0.02, 0.005)), Policy(miss_price=800)
    waiting = judged(grid(), settings, policy).retest
    assert len(waiting) > 10
    later = judged([*grid(), Well(1, waiting[:1], WellReading())], settings, policy)
    assert set(later.retest) >= set(waiting)
