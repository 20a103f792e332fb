"""An assay as one small file of versioned JSON. docs/reference/assays.md describes it."""

import re
from dataclasses import replace
from pathlib import Path

import msgspec

from gti_app._errors import InputError
from gti_app._limits import MAX_FILE_BYTES
from gti_app.bench.run.assay import Assay
from gti_app.files.assays.layouts import LibraryRecord
from gti_app.files.assays.records import (
    AssayRecord,
    AssayVolumesRecord,
    CutoffRecord,
    CutoffsRecord,
    PipettingRecord,
    TermsRecord,
)
from gti_app.files.disk import beginning_of, naming, read_bytes, write_atomically
from gti_app.files.strict import Fields, FileFormat, Record
from gti_app.files.tables.text import decode_text

SUFFIX = ".gti-assay"
FORMAT = FileFormat("assay")
# How many fields each record had. Later ones go at its end, with a plain default.
_IN_VERSION_1 = {
    AssayRecord: 15,
    TermsRecord: 6,
    PipettingRecord: 7,
    AssayVolumesRecord: 6,
    CutoffsRecord: 3,
    CutoffRecord: 4,
}

_FORMAT_FIELD = re.compile(rb'"format"\s*:\s*"gti-assay"')
_LONGEST_STEM = 60


class _AssayFile(AssayRecord, kw_only=True):
    format: str
    version: int


@FORMAT.migration_from(1)
def _nothing_but_new_fields(fields: Fields) -> None:
    """Each of them has a default that means what version 1 did."""


def is_assay_file(path: Path) -> bool:
    return path.suffix.lower() == SUFFIX or bool(_FORMAT_FIELD.search(beginning_of(path).replace(b"\0", b"")))


def load_assay(path: Path) -> Assay:
    with naming(path):
        text, _ = decode_text(read_bytes(path, MAX_FILE_BYTES))
        fields = FORMAT.fields_in(text)
        try:
            assay = FORMAT.record_of(fields, _AssayFile).assay()
            if not assay.name:
                raise InputError("an assay needs a name, on one line")
            if assay != assay.for_another_batch():
                raise InputError("an assay without an internal control cannot have a cut-off for it")
        except InputError as error:
            raise InputError(
                f"the assay is damaged: {error}. Mend that, or save it again from a run"
            ) from None
        return assay


def save_assay(assay: Assay, path: Path) -> None:
    """Indented, to be read and edited."""
    write_atomically(path, msgspec.json.format(msgspec.json.encode(assay_fields(assay))) + b"\n")


def assay_fields(assay: Assay) -> Fields:
    """In version 1 if that holds it, so that a colleague's older release can open it."""
    record = AssayRecord.of(replace(assay.for_another_batch(), library=None))
    record.library = LibraryRecord.holding(assay.library) if assay.library else None
    fields = msgspec.to_builtins(record)
    version = FORMAT.version if _drop_unused(record, fields) else 1
    return {"format": FORMAT.name, "version": version, **fields}


def _drop_unused(record: Record, fields: Fields) -> bool:
    """Of the fields that came after those of version 1. Says whether any is left."""
    is_newer = False
    for at, field in enumerate(msgspec.structs.fields(record)):
        value = getattr(record, field.name)
        if at < _IN_VERSION_1.get(type(record), at + 1):
            is_newer |= isinstance(value, Record) and _drop_unused(value, fields[field.name])
        elif value == field.default:
            fields.pop(field.name, None)
        else:
            is_newer = True
    return is_newer


def assays_in(folder: Path) -> tuple[dict[Path, Assay], list[str]]:
    """In the order of their names, and what is wrong with the others."""
    assays, problems = {}, []
    for path in sorted(folder.glob(f"*{SUFFIX}")):
        try:
            assays[path] = load_assay(path)
        except InputError as error:
            problems.append(str(error))
    return dict(sorted(assays.items(), key=lambda pair: pair[1].name.casefold())), problems


def path_for(name: str, folder: Path) -> Path:
    """The file of the assay of that name, or a free one: never another assay's, nor a damaged one."""
    if known := [path for path, assay in assays_in(folder)[0].items() if assay.name == name]:
        return known[0]
    # The prefix keeps clear of names that Windows reserves, such as CON.
    stem = "assay-" + re.sub(r"\W+", "-", name.lower()).strip("-")[:_LONGEST_STEM]
    path, copies = folder / f"{stem}{SUFFIX}", 1
    while path.exists():
        copies += 1
        path = folder / f"{stem}-{copies}{SUFFIX}"
    return path
