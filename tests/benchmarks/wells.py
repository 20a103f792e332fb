"""python -m tests.benchmarks.wells"""

from functools import partial
from statistics import geometric_mean

from gti_app.bench.paper.big_numbers import write_seconds
from gti_app.model import Bounds, Progress
from gti_app.model.designs.construction import design_for
from gti_app.model.designs.guarantee import is_proved
from gti_app.model.designs.quotes import quote
from gti_app.model.need import Find, Limits, Need, Route
from tests.benchmarks.measuring import (
    in_a_fresh_process,
    peak_megabytes,
    print_header,
    print_row,
    timed,
)

# (n, d, h, e): the wells of the textbook constructions, and of PoolPy. See docs/methods/designs.md.
TO_BEAT = {
    (96, 2, 0, 0): (21, 25),
    (96, 2, 1, 0): (36, 49),
    (96, 3, 1, 0): (53, 55),
    (96, 1, 1, 1): (37, 49),
    (96, 2, 1, 1): (53, 66),
    (384, 2, 0, 0): (33, 33),
    (384, 2, 1, 0): (52, 77),
    (384, 3, 1, 0): (63, 99),
    (384, 2, 1, 1): (63, 99),
    (384, 3, 2, 0): (100, 121),
    (384, 3, 1, 1): (100, 121),
    (1000, 2, 0, 0): (42, 42),
    (1000, 2, 1, 0): (74, 77),
    (1536, 2, 1, 0): (78, 110),
    (1536, 3, 1, 0): (113, 117),
    (1536, 3, 1, 1): (138, 143),
    (1536, 4, 2, 1): (223, 255),
    (10_000, 2, 1, 0): (106, 110),
    (10_000, 3, 2, 1): (295, 342),
}

OTHER_NEEDS = {
    "384, 2, 1, 0 in pools of at most 32": Need(384, Bounds(2, 1), limits=Limits(pool_size=32)),
    "384, 2, 1, 1, inhibitors by internal control": Need(384, Bounds(2, 1, 1), Find.BOTH, Route.INTERNAL),
    "384, 2, 1, 1, inhibitors by spike": Need(384, Bounds(2, 1, 1), Find.BOTH, Route.SPIKE),
    "384, 2, 1, 1, inhibitors by neither": Need(384, Bounds(2, 1, 1), Find.BOTH, Route.NONE),
    "1536, 3, 1, 1 in at most 96 wells": Need(1536, Bounds(3, 1, 1), limits=Limits(wells=96)),
    "10000, 2, 0, 0": Need(10_000, Bounds(2)),
    "100000, 2, 0, 0": Need(100_000, Bounds(2)),
    "100000, 3, 2, 1": Need(100_000, Bounds(3, 2, 1)),
}

COLUMNS = "Largest pool", "Pools a sample", "Scheme", "Quote", "Built and proved", "Peak memory"


def measure(need):
    def build_and_prove():
        design = design_for(need, Progress()).design
        return design, is_proved(design, need.bounds, need.find, need.control is Route.INTERNAL, Progress())

    quoted, quoting = timed(partial(quote, need, Progress()))
    (design, proved), building = timed(build_and_prove)
    assert (design.pool_count, proved) == (quoted.wells, quoted.guaranteed)
    shape = design.pool_sizes.max(), design.pools_per_sample.max(), quoted.scheme
    return (
        design.pool_count,
        *shape,
        write_seconds(quoting),
        write_seconds(building),
        f"{peak_megabytes():.0f} MB",
    )


if __name__ == "__main__":
    print_header("n, d, h, e", "Wells", "Known", "PoolPy", *COLUMNS)
    ours = {}
    for case, others in TO_BEAT.items():
        ours[case], *figures = in_a_fresh_process(measure, Need(case[0], Bounds(*case[1:])))
        print_row(", ".join(map(str, case)), f"**{ours[case]}**", *others, *figures)
    mean = geometric_mean(ours[case] / poolpy for case, (_, poolpy) in TO_BEAT.items())
    known = geometric_mean(known / poolpy for known, poolpy in TO_BEAT.values())
    print_row("Geometric mean, against PoolPy", f"**{mean:.3f}**", f"{known:.3f}", 1, *[""] * len(COLUMNS))

    print_header("Need", "Wells", *COLUMNS)
    for title, need in OTHER_NEEDS.items():
        print_row(title, *in_a_fresh_process(measure, need))
