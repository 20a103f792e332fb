"""Writes made-up readings in the shapes of instruments' exports."""

import io
import zipfile

import xlsxwriter
import xlwt

from gti_app.bench.run.plates import ROW_NAMES, SHAPES, Place

ERRORS = ("#REF!", "#N/A", "#DIV/0!", "#VALUE!")


def wells_of(size):
    return [Place(0, *divmod(well, SHAPES[size].columns)).well for well in range(size)]


def grid(readings, size=96, *, letters=True, numbers=True):
    """Rows of cells, from a mapping of wells."""
    rows, columns = SHAPES[size]
    header = [["", *range(1, columns + 1)]] if numbers else []
    return header + [
        [letter] * letters
        + [""] * (numbers and not letters)
        + [readings.get(f"{letter}{column}", "") for column in range(1, columns + 1)]
        for letter in ROW_NAMES[:rows]
    ]


def quantstudio(cts_by_target, cycles=2):
    """With the sections that come before the results, which also name wells and hold numbers."""
    lines = [(well, target, ct) for target, cts in cts_by_target.items() for well, ct in cts.items()]
    return [
        ["* Block Type = 384-Well Block"],
        [],
        ["[Sample Setup]"],
        ["Well", "Well Position", "Sample Name", "Target Name", "Quantity"],
        *([at, well, f"S{at}", target, 100] for at, (well, target, _) in enumerate(lines, 1)),
        [],
        ["[Amplification Data]"],
        ["Well", "Cycle", "Target Name", "Rn", "Delta Rn"],
        *(
            [at % 384 + 1, cycle, line[1], 1.064, -0.002]
            for at, line in enumerate(lines)
            for cycle in range(1, cycles + 1)
        ),
        [],
        ["[Results]"],
        ["Well", "Well Position", "Omit", "Target Name", "Reporter", "CT", "Ct Mean", "Ct Threshold"],
        *(
            [at, well, "false", target, "VIC" if target == "IPC" else "FAM", ct, 30.5, 0.2]
            for at, (well, target, ct) in enumerate(lines, 1)
        ),
    ]


def cts_for(run, results):
    """A target and an internal control, as a cycler would report these results."""
    reads = {"+": (27.5, 29.1), "-": ("Undetermined", 28.2), "x": ("Undetermined", 36.4)}
    wells = dict(zip(run.pools.names, results, strict=True))
    return {
        target: {well: reads[result][at] for well, result in wells.items()}
        for at, target in enumerate(("N1", "IPC"))
    }


def text(rows, delimiter="\t", decimal="."):
    def spell(cell):
        return repr(cell).replace(".", decimal) if isinstance(cell, float) else str(cell)

    return "".join(delimiter.join(map(spell, row)) + "\n" for row in rows)


def xlsx(sheets, corner=(0, 0), hidden=()):
    """A cell such as `#REF!` becomes a formula that failed."""
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True, "default_date_format": "d-mmm"}) as workbook:
        _fill(workbook.add_worksheet, sheets, corner)
        shown = [sheet for sheet in workbook.worksheets() if sheet.name not in hidden]
        shown[0].activate()
        for name in hidden:
            workbook.get_worksheet_by_name(name).hide()
    return data.getvalue()


def xls(sheets, corner=(0, 0)):
    data, workbook = io.BytesIO(), xlwt.Workbook()
    _fill(workbook.add_sheet, sheets, corner)
    workbook.save(data)
    return data.getvalue()


def zipped(members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


def _fill(add_sheet, sheets, corner):
    for name, rows in sheets.items():
        sheet = add_sheet(name)
        for down, row in enumerate(rows, corner[0]):
            for across, cell in enumerate(row, corner[1]):
                if cell in ERRORS and hasattr(sheet, "write_formula"):
                    sheet.write_formula(down, across, "=1/0", None, cell)
                elif cell != "":
                    sheet.write(down, across, cell)
