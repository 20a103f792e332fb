"""A panel's results as a table with a row for each pool and a column for each target."""

from pathlib import Path

from gti_app.bench.readings.panel import with_some_read
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.files.disk import naming
from gti_app.files.readings.outcome import Entered
from gti_app.files.readings.results import parse_results
from gti_app.files.tables.cells import is_reading, meaning, unescaped
from gti_app.files.tables.headers import Role
from gti_app.files.tables.rows import Sheet
from gti_app.files.tables.source import Source
from gti_app.files.tables.table import Table, csv_bytes, escaped


def read_panel_results(path: Path, run: Run, stage: Stage) -> Entered | None:
    with naming(path):
        return panel_results_in(Source.of_file(path), path.name, run, stage) if run.by_target else None


def panel_results_in(source: Source, name: str, run: Run, stage: Stage) -> Entered | None:
    """None if it is no such table, or if its cells are readings."""
    tables = (Table.find(sheet, Role.POOL) for sheets in source.splits() for sheet in sheets)
    found = next(((table, own) for table in tables if table and (own := _columns(table, run))), None)
    if not found:
        return None
    table, columns = found
    cells = [row.cell(column) for row in table.body for column in columns.values()]
    if any(meaning(cell) is None and is_reading(cell) and cell[:1].isdigit() for cell in cells):
        return None
    stages, notes, pool = {}, list[str](), table.required_column(Role.POOL)
    for target, column in columns.items():
        header = table.header._replace(cells=["pool", "result"])
        rows = [row._replace(cells=[row.cell(pool), row.cell(column)]) for row in table.body]
        wells, said = parse_results(Table(Sheet([header, *rows]), header), stage)
        stages[target] = stage.without_results().with_wells(wells)
        notes += (f"{name}, {target}: {note}" for note in said)
    return Entered(with_some_read(run, stage, stages), notes)


def _columns(table: Table, run: Run) -> dict[str, int]:
    targets, columns = {name.casefold(): name for name in run.by_target}, {}
    for column, title in enumerate(table.header.cells):
        if target := targets.get(unescaped(title).casefold()):
            if target in columns:
                raise table.header.error(f"the column {target!r} is repeated")
            columns[target] = column
    return columns


def panel_results_bytes(run: Run, stage: Stage) -> bytes:
    names = dict(zip(stage.pools.places, map(escaped, stage.pools.names), strict=True))
    names |= {control.place: stage.pools.address_of(control.place) for control in stage.controls}
    columns = [own.stages[stage.number].well_results for own in run.by_target.values()]
    rows = ((name, *(wells.get(place, "") for wells in columns)) for place, name in names.items())
    return csv_bytes([("pool", *map(escaped, run.by_target)), *rows])
