"""A stage as plain lists: its transfers, and its wells for the reader or cycler."""

from gti_app.bench.pipetting.transfers import TransferPlan
from gti_app.bench.pipetting.units import figure
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.files.tables.table import csv_bytes, escaped

_TRANSFER_HEADER = (
    "sample",
    "source plate",
    "source well",
    "pool",
    "pool plate",
    "pool well",
    "microlitres",
    "move",
)


def transfer_list(plan: TransferPlan) -> bytes:
    layout = plan.stage.pools
    sources, destinations = (
        [escaped(plate.name) for plate in plates] for plates in (plan.source_plates, plan.pool_plates)
    )
    pools = [
        (escaped(name), destinations[place.plate], place.well)
        for name, place in zip(layout.names, layout.places, strict=True)
    ]
    rows = [_TRANSFER_HEADER]
    for number, move in enumerate(plan.moves, 1):
        for liquid, source, pool, volume in move:
            origin = (sources[source.plate], source.well) if source else ("", "")
            rows.append((escaped(plan.name_of(liquid)), *origin, *pools[pool], figure(volume), str(number)))
    return csv_bytes(rows)


def setup_list(run: Run, stage: Stage) -> bytes:
    """In plate order, with the controls. The plate is named only where there are several."""
    names = dict(zip(stage.pools.places, stage.pools.names, strict=True))
    names |= {control.place: f"{control.kind} control" for control in stage.controls}
    plates = run.plate_names(stage)
    rows = [("well", "pool", "plate")]
    rows += [(place.well, escaped(name), plates[place.plate]) for place, name in sorted(names.items())]
    return csv_bytes(row if len(plates) > 1 else row[:2] for row in rows)
