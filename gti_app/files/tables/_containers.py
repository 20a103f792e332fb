"""Files that are not plain text: workbooks, and instruments' own run files."""

from gti_app._errors import InputError
from gti_app.files.tables._archive import Archive, is_zip
from gti_app.files.tables._workbook import XLS, read_xls, read_xlsx
from gti_app.files.tables.capacity import Capacity
from gti_app.files.tables.cyclers.eds import is_eds, read_eds
from gti_app.files.tables.cyclers.rdml import is_rdml, rdml_member, read_rdml, read_zipped_rdml
from gti_app.files.tables.rows import Sheet
from gti_app.model import Progress

_RUN_FILE = "run file"
_READABLE = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".rdml", ".eds")
_WHAT_TO_EXPORT = {
    (".eds", ".edt", ".sds"): "the Results table from the Applied Biosystems software",
    (".pcrd", ".zpcr"): "Quantification Cq Results from CFX Maestro",
    (".ixo", ".lc96p", ".lc96u"): "the table of results, with Cp or Cq, from the LightCycler software",
    (".rex",): "the quantitation results from the Rotor-Gene software",
    (".mxp", ".amxd"): "the table of results, with Ct or Cq, from MxPro or Aria",
    (".rdml", ".rdm", ".micrun"): "the table of Cq results from the cycler's software",
    (".xpt",): "the plate's data from Gen5",
    (".pda", ".sda"): "the plate's data from SoftMax Pro",
    (".skax",): "the plate's data from SkanIt",
    (".wsp",): "the plate's data from Magellan",
    (".ruc",): "the plate's data from MARS",
}


_Read = tuple[list[Sheet], list[str]]  # with notes


def sheets_in(data: bytes, suffix: str, capacity: Capacity, progress: Progress) -> _Read | None:
    """None for what may be text."""
    to_export = next((what for kinds, what in _WHAT_TO_EXPORT.items() if suffix.lower() in kinds), None)
    way_out = f"export {to_export} as .xlsx, .csv or .txt"
    try:
        found = _read(data, capacity, progress, is_a_run_file=bool(to_export))
    except InputError as error:
        if to_export and "export" not in str(error):
            raise InputError(f"{error}; {way_out}") from None
        raise
    if found is None and to_export:
        raise InputError(f"this instrument's own run file cannot be read; {way_out}")
    return found


def _read(data: bytes, capacity: Capacity, progress: Progress, is_a_run_file: bool) -> _Read | None:
    if data.startswith(XLS):
        return None if is_a_run_file else read_xls(data, progress)
    if not is_zip(data):
        return read_rdml(data) if is_rdml(data) else None
    archive = Archive(data, progress, _RUN_FILE if is_a_run_file else "workbook")
    # A run file comes first: it may hold a workbook too, which says less.
    if is_eds(archive):
        archive.kind = _RUN_FILE
        return read_eds(archive)
    if archive.find("workbook.xml") and not archive.find("rdml_data.xml"):
        return read_xlsx(data, archive, capacity, progress), []
    archive.kind = _RUN_FILE
    if member := rdml_member(archive):
        return read_zipped_rdml(archive, member)
    if is_a_run_file:
        return None
    if any(name.lower().endswith(_READABLE) for name in archive.names):
        raise InputError("this is a zipped folder; unzip it, and choose the file that holds the table")
    raise InputError("this is not an Excel workbook, RDML or .eds; save or export it as .xlsx or CSV")
