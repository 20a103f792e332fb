"""A pick list for an Echo acoustic dispenser."""

from collections.abc import Iterator

from gti_app._limits import MAX_NAME_LENGTH
from gti_app.bench.pipetting.draws import Transfer
from gti_app.bench.pipetting.transfers import TransferPlan
from gti_app.bench.pipetting.units import NANOLITRE, figure
from gti_app.files.exports.robots._labels import Labels
from gti_app.files.tables.table import csv_bytes

_HEADER = [
    "Source Plate Name",
    "Source Well",
    "Destination Plate Name",
    "Destination Well",
    "Transfer Volume",
]


def pick_list(plan: TransferPlan) -> tuple[bytes, list[str]]:
    labels = Labels(plan, "A pick list", forbidden='[",;]', longest=MAX_NAME_LENGTH)
    places = plan.stage.pools.places
    rows = [_HEADER]
    for source, destination, transfers in _with_few_swaps(plan):
        plates = labels.sources[source], labels.pools[destination]
        rows += [
            [plates[0], each.source.well, plates[1], places[each.pool].well, figure(each.volume, NANOLITRE)]
            for each in transfers
            if each.source
        ]
    notes = labels.notes
    if plan.run.samples.shape.size == 96:
        notes.append(
            "The samples are laid out on 96 wells, but most Echos take source plates of 384 or 1536 only. "
            "Put each sample into the well of the same name, or say that the sample plates have 384."
        )
    return csv_bytes(rows), notes


def _with_few_swaps(plan: TransferPlan) -> Iterator[tuple[int, int, list[Transfer]]]:
    """Each source plate goes in once, and starts with the pool plate that is already in."""
    places = plan.stage.pools.places
    pairs: dict[int, dict[int, list[Transfer]]] = {}
    for transfer in plan.transfers:
        if transfer.source:
            pairs.setdefault(transfer.source.plate, {}).setdefault(places[transfer.pool].plate, []).append(
                transfer
            )
    loaded = 0
    for source, by_destination in pairs.items():
        order = sorted(by_destination.keys() & {loaded}) + sorted(by_destination.keys() - {loaded})
        loaded = order[-1]
        for destination in order:
            yield source, destination, by_destination[destination]
