"""Small screenings for tests."""

from functools import cache

from gti_app.bench.answers.retest import with_next_round
from gti_app.bench.bases.screening import Screening
from gti_app.bench.run.terms import Terms
from gti_app.model.rates import Rates
from tests.bench_runs import assayed
from tests.runs import requested

TERMS = Terms(rates=Rates(0.01, 0.0087, 0.005))


@cache
def planned(samples=192, control=True, terms=TERMS):
    return requested(samples, Screening(terms), internal_control=control)


def latest_read(run, positives=(), inhibitors=(), **mishaps):
    """Earlier plates stay as they were read."""
    truth = assayed(run, positives, inhibitors, **mishaps).results
    return run.with_results({pool: truth[pool] for pool in run.pools_of(run.latest)})


def played_out(run, positives=(), inhibitors=(), **mishaps):
    run = latest_read(run, positives, inhibitors, **mishaps)
    while (calls := run.call()).retest:
        assert run.latest.number < 5
        run = latest_read(with_next_round(run, calls), positives, inhibitors, **mishaps)
    return run
