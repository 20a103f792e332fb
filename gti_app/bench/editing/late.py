"""Late tubes: more samples for a run that is under way, in pools of their own on the spare wells."""

from dataclasses import replace
from itertools import count, islice

from gti_app._errors import InputError
from gti_app._limits import MAX_SAMPLES, refuse_past
from gti_app.bench.editing.pools import by_hand, with_design
from gti_app.bench.planning.request import Request
from gti_app.bench.run.plates import Column, Layout, Place, smallest_shape
from gti_app.bench.run.run import Run
from gti_app.model import Progress
from gti_app.model.assembly import stacked
from gti_app.model.pipetting import Pipette


def with_late_samples(run: Run, late: int | Layout, progress: Progress) -> Run:
    """So many numbered ones, or a list. That may be a new scan, with all the run's own samples too."""
    refuse_past(MAX_SAMPLES, len(run.samples) + (late if isinstance(late, int) else 0), "samples")
    samples = _joined(run.samples, _numbered(run.samples, late) if isinstance(late, int) else late)
    refuse_past(MAX_SAMPLES, len(samples), "samples")
    # The spare wells need not lie in whole columns or rows, and the limit on wells was for the first design.
    assay = replace(
        run.assay,
        scheme=None,
        limits=replace(run.assay.limits, wells=None),
        pipetting=replace(run.pipetting, pipette=Pipette.SINGLE),
    )
    start = len(run.samples)
    columns = tuple(Column(title, cells[start:]) for title, cells in samples.columns)  # they may hold risks
    tubes = replace(Layout.in_order(samples.names[start:], samples.shape), columns=columns)
    theirs = Request(assay, tubes).planned(progress).design
    return by_hand(with_design(replace(run, samples=samples), stacked(run.first.design, theirs)))


def _numbered(samples: Layout, how_many: int) -> Layout:
    if how_many < 1:
        raise InputError("the number of late tubes must be 1 or more")
    taken = set(samples.names)
    names = (name for name in map(str, count(len(samples) + 1)) if name not in taken)
    return Layout.in_order(list(islice(names, how_many)), samples.shape)


def _joined(old: Layout, late: Layout) -> Layout:
    known = set(old.names)
    new = [at for at, name in enumerate(late.names) if name not in known]
    if not new or len(late) - len(new) not in (0, len(old)):
        again = next(name for name in late.names if name in known)
        raise InputError(f"sample {again!r} is in the run already; list only the late tubes, or all tubes")
    places, plates = _their_own_places(old, late, new) if late.fixed else _next_places(old, len(new))
    ours, theirs = dict(old.columns), dict(late.columns)
    columns = tuple(
        Column(
            title,
            (*ours.get(title, [""] * len(old)), *(theirs[title][i] if title in theirs else "" for i in new)),
        )
        for title in ours | theirs
    )
    return replace(
        old,
        names=(*old.names, *(late.names[at] for at in new)),
        places=(*old.places, *places),
        plates=tuple(plates),
        shape=smallest_shape(places, old.shape),
        fixed=old.fixed or late.fixed,
        columns=columns,
        notes=(*old.notes, *late.notes),
    )


def _next_places(old: Layout, how_many: int) -> tuple[list[Place], list[str]]:
    (rows, columns), last, plates = old.shape, max(old.places), list(old.plates)
    start = (last.plate * rows + last.row) * columns + last.column + 1
    places = [Place(*divmod(at // columns, rows), at % columns) for at in range(start, start + how_many)]
    while len(plates) <= places[-1].plate:
        plates.append(_unused_number(plates))
    return places, plates


def _their_own_places(old: Layout, late: Layout, new: list[int]) -> tuple[list[Place], list[str]]:
    """A rack that bears a known name is that rack, unless its wells are taken."""
    plates, rack_of = list(old.plates), {}
    for rack in sorted({late.places[at].plate for at in new}):
        name = late.plates[rack]
        wells = [late.places[at] for at in new if late.places[at].plate == rack]
        if name in old.plates and not any(
            w._replace(plate=plates.index(name)) in old.index_at for w in wells
        ):
            rack_of[rack] = plates.index(name)
        else:
            rack_of[rack] = len(plates)
            plates.append(_unused_number(plates) if name in plates else name)
    return [late.places[at]._replace(plate=rack_of[late.places[at].plate]) for at in new], plates


def _unused_number(plates: list[str]) -> str:
    return next(name for name in map(str, count(len(plates) + 1)) if name not in plates)
