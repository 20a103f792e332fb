"""Every sentence of evidence is read back and checked against the plate. An unknown sentence fails."""

import random
import re
from collections import Counter
from dataclasses import replace

from gti_app.bench.answers.answer import Answer
from gti_app.bench.answers.reasons import reasons_for
from gti_app.bench.answers.retest import with_next_round
from gti_app.bench.bases.changes import imported_run
from gti_app.bench.bases.screening import Screening
from gti_app.bench.run.bench_work import Portion
from gti_app.bench.run.plates import SHAPES
from gti_app.model import Bounds, Call, Design, Result, Status
from tests.bench_runs import assayed
from tests.screenings import TERMS

WELL = r"(?:\d+:)?[A-H]\d+"
WELLS = rf"(?P<wells>{WELL}(?:(?:, | and ){WELL}| \(its own wells?\)| and \d+ more)*)"
NAMES = r"(?P<names>s\d+(?:(?:, | and )s\d+)*)"
CLEARED, INHIBITING = {Call.NEGATIVE, Call.NOT_POSITIVE}, {Call.INHIBITOR, Call.INHIBITOR_AND_POSITIVE}


class Said:
    """One claim about one sample, with the facts to hold it against."""

    def __init__(self, run, decoding, sample, match):
        self.run, self.decoding, self.sample = run, decoding, sample
        self.call, self.by_rates, self.control = decoding[sample], not run.assay.bounds, run.internal_control
        self.pools = set(run.design.pools_of(sample).tolist())
        self.neat = self.pools - run.dilutions.keys()
        wells, names = (match.groupdict().get(group, "") for group in ("wells", "names"))
        self.wells = {run.pools.names.index(well) for well in re.findall(WELL, wells)}
        self.others = {int(name) for name in re.findall(r"\d+", names)}
        own = re.findall(WELL, wells.partition("(its own")[0]) if "(its own" in wells else []
        assert all(self.members(run.pools.names.index(well)) == {sample} for well in own)

    def members(self, pool):
        return set(self.run.design.samples_in(pool).tolist())

    def read(self, result):
        return self.wells <= self.pools and {self.run.results[pool] for pool in self.wells} == {result}

    def called_in(self, pool, calls):
        return {other for other in self.members(pool) if self.decoding[other] in calls}

    def is_clean(self, pool):
        doubted = {*self.run.design.spiked, *self.decoding.suspect_wells, *self.run.dilutions}
        finds = self.called_in(pool, {Call.POSITIVE, *INHIBITING})
        return self.run.results[pool] == "-" and pool not in doubted and not finds

    def clears(self):
        return self.call in CLEARED and self.read("-") and all(map(self.is_clean, self.wells))

    def clears_alone(self):
        """As if no other well were read, but for those that show the inhibitors and the wrong wells."""
        bounds = self.run.assay.bounds or Bounds(0)
        errors = bounds.errors - len(self.decoding.suspect_wells)
        hidden = (
            0 if self.control else bounds.inhibitors - sum(c in INHIBITING for c in self.decoding.by_sample)
        )
        return self.by_rates or (hidden == 0 and sum(map(self.is_clean, self.pools)) > errors)

    def are_the_others(self, calls):
        return all(self.called_in(pool, calls) for pool in self.wells) and self.others == {
            other for pool in self.wells for other in self.called_in(pool, calls)
        }

    def diluted(self, result):
        return any(self.run.results[pool] == result for pool in self.pools - self.neat)

    def slipped(self):
        return self.others == {self.sample} and Portion(self.sample, *self.wells) in self.run.slips

    def chance(self, role):
        return getattr(self.decoding.chances, role)[self.sample]


CLAIMS = {
    rf"Cleared by {WELLS}, whose controls? passed": lambda s: s.clears() and s.control and s.clears_alone(),
    rf"Cleared by {WELLS}, which reads? negative": lambda s: s.clears() and s.clears_alone(),
    rf"Cleared by {WELLS}, [a-z ]+, together with the rest of the plate": lambda s: (
        s.clears() and not s.by_rates
    ),
    rf"Cleared by {WELLS}, which reads? negative with no control to show inhibition": lambda s: (
        s.clears() and not s.control
    ),
    "No well clears it": lambda s: s.call in CLEARED and (s.by_rates or not any(map(s.is_clean, s.pools))),
    "The bounds leave no room for it to be positive": lambda s: s.call in CLEARED and not s.by_rates,
    "It is called negative only because its chance is so small": lambda s: s.chance("positive") < 0.05,
    "Whether it inhibits is not known": lambda s: s.call is Call.NOT_POSITIVE,
    "[Ii]t is in no pool": lambda s: not s.neat,
    rf"{WELLS} reads? positive": lambda s: s.read("+"),
    rf"{WELLS} reads? negative": lambda s: s.read("-"),
    rf"{WELLS} (is|are) inhibited": lambda s: s.read("x"),
    rf"{WELLS} (is|are) unread": lambda s: s.read(""),
    rf"{WELLS} holds? the spike": lambda s: s.wells <= s.pools.intersection(s.run.design.spiked),
    rf"{WELLS} (is|are) (taken as wrong|unexplained)": lambda s: (
        s.wells <= s.pools.intersection(s.decoding.suspect_wells)
    ),
    "A well with signal stands against it until it is retested": lambda s: (
        s.sample in s.decoding.retest and any(s.run.results[pool] == "+" for pool in s.pools)
    ),
    "A signal is never explained away, so it is tested again": lambda s: (
        s.sample in s.decoding.retest and any(s.run.results[pool] == "+" for pool in s.pools)
    ),
    rf"{WELLS} may be silenced or wrong": lambda s: s.read("-") and not s.control,
    rf"{WELLS} may be wrong": lambda s: s.read("-") and s.control,
    rf"{WELLS} (is|are) put down to other samples or to error": lambda s: s.read("+") and s.call in CLEARED,
    rf"{NAMES} accounts? for {WELLS}": lambda s: s.read("+") and s.are_the_others({Call.POSITIVE}),
    rf"It shares {WELLS} with inhibitors? {NAMES}": lambda s: (
        s.wells <= s.neat and s.are_the_others(INHIBITING)
    ),
    rf"A positive sample or the spike should have lit {WELLS}": lambda s: (
        s.read("-") and all(s.called_in(w, {Call.POSITIVE}) or w in s.run.design.spiked for w in s.wells)
    ),
    "Within the bounds, the plate can be explained only if it is positive": lambda s: (
        s.call is Call.POSITIVE and not s.by_rates
    ),
    "Within the bounds, the plate can be explained only if it inhibits": lambda s: (
        s.call in INHIBITING and not s.by_rates
    ),
    "No well of its own has confirmed it": lambda s: (
        not any(
            s.members(pool) == {s.sample} and s.run.results[pool] == "+"
            for pool in s.neat - {*s.run.design.spiked}
        )
    ),
    "It may hide a positive of its own|dilute and retest": lambda s: s.call is Call.INHIBITOR,
    "The results fit both with and without it being positive|retest it": lambda s: (
        s.call is Call.UNDETERMINED and s.sample in s.decoding.retest
    ),
    "Its other wells do not bear out its diluted ones": lambda s: s.diluted("+"),
    "Nothing within the bounds explains the plate, so no sample can be called": lambda s: (
        s.decoding.status is Status.NO_EXPLANATION
    ),
    "Likely positive, but not yet sure enough to call": lambda s: s.chance("positive") >= 0.5,
    "Likely to inhibit, but not yet sure enough to call": lambda s: s.chance("inhibitor") >= 0.5,
    "Not settled yet": lambda s: s.call is Call.UNDETERMINED and s.by_rates,
    "That is too little to clear it, as a well can read wrong( or be inhibited unseen)?": lambda s: any(
        s.run.results[pool] == "-" for pool in s.neat
    ),
    "it reads positive": lambda s: s.diluted("+") and s.call not in (*CLEARED, Call.INHIBITOR),
    "it reads negative, and its internal control passes": lambda s: s.diluted("-") and s.control,
    "it reads negative": lambda s: s.diluted("-"),
    "without an internal control, it may just be inhibiting still": lambda s: not s.control,
    "it still inhibits|dilute it further": lambda s: s.diluted("x"),
    "it has too few wells that agree": lambda s: s.call is not Call.INHIBITOR_AND_POSITIVE,
    "that does not settle it, as a well can read wrong|one more diluted well is needed": (
        lambda s: s.by_rates and s.call is not Call.INHIBITOR_AND_POSITIVE
    ),
    rf"{NAMES} missed well {WELLS}": lambda s: s.slipped() and not s.wells & s.pools,
    rf"{NAMES} also went into well {WELLS}": lambda s: s.slipped() and s.wells <= s.pools,
}


def runs_as_they_go(rng, by_rates):
    """Small random designs after each of their plates, with slips and wrong and unread wells."""
    wells = [f"A{column}" for column in range(1, 13)]
    rows = [rng.sample(range(12), rng.randint(1, 5)) for _ in range(10)]
    design = Design(rows, 12, spiked=rng.sample(range(12), rng.choice([0, 0, 2])))
    bounds, control = Bounds(rng.randint(1, 2), rng.randint(0, 1), rng.randint(0, 1)), rng.random() < 0.5
    run = imported_run(design, [f"s{sample}" for sample in range(10)], wells, bounds, SHAPES[96])
    run = run.with_internal_control(control)
    if by_rates:
        terms = replace(TERMS, rounds=rng.randint(1, 3))
        run = replace(run, plan=replace(run.plan, counts_on_control=control)).with_settings(
            basis=Screening(terms)
        )
    truth = range(rng.randint(0, 2)), [2] * rng.randint(0, 1)
    hidden = truth[1] * rng.randint(0, 1)
    for _ in range(3):
        pools = run.pools_of(run.latest)
        if rng.random() < 0.3:
            run = run.with_stage(
                run.latest.with_slips_toggled({Portion(rng.randrange(10), rng.choice(pools) - pools.start)})
            )
        wrong, unread = ([pool for pool in pools if rng.random() < 0.06] for _ in range(2))
        read = assayed(run, *truth, hidden, wrong, unread).results
        if not any(read[pools.start :]):
            return
        run = run.with_results({pool: Result(read[pool]) for pool in pools})
        yield run, (decoding := run.call())
        if not decoding.retest:
            return
        run = with_next_round(run, decoding)
        yield run, run.call()


def test_every_sentence_is_true_of_the_plate():
    rng, seen = random.Random(0), Counter()
    for trial in range(120):
        for run, decoding in runs_as_they_go(rng, by_rates=trial % 2):
            reasons = reasons_for(Answer(run, decoding))
            for sample in range(len(run.samples)):
                text = reasons.of(sample)
                bare = re.sub(r"In the diluted retest, |Diluted 1:[\d,]+, ", "", text.removesuffix("."))
                for clause in re.split("[.;:] ", bare):
                    matches = {claim: match for claim in CLAIMS if (match := re.fullmatch(claim, clause))}
                    assert matches, text
                    for claim, match in matches.items():
                        assert CLAIMS[claim](Said(run, decoding, sample, match)), (trial, clause, text)
                        seen[claim] += 1
    assert len(seen) > 0.85 * len(CLAIMS), CLAIMS.keys() - seen.keys()
