"""An assay as one small file of versioned JSON. docs/reference/assays.md describes it."""

import re
from pathlib import Path

import msgspec

from gti_app._errors import InputError
from gti_app.bench.run.assay import Assay
from gti_app.files.assays.records import AssayRecord
from gti_app.files.disk import beginning_of, naming, read_bytes, write_atomically
from gti_app.files.strict import FileFormat
from gti_app.files.tables.text import decode_text

SUFFIX = ".gti-assay"
FORMAT = FileFormat("assay")

_MAX_BYTES = 2_000_000
_FORMAT_FIELD = re.compile(rb'"format"\s*:\s*"gti-assay"')
_LONGEST_STEM = 60


class _AssayFile(AssayRecord, kw_only=True):
    format: str
    version: int


def is_assay_file(path: Path) -> bool:
    return path.suffix.lower() == SUFFIX or bool(_FORMAT_FIELD.search(beginning_of(path).replace(b"\0", b"")))


def load_assay(path: Path) -> Assay:
    with naming(path):
        text, _ = decode_text(read_bytes(path, _MAX_BYTES))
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


def assay_fields(assay: Assay) -> dict[str, object]:
    return {
        "format": FORMAT.name,
        "version": FORMAT.version,
        **msgspec.to_builtins(AssayRecord.of(assay.for_another_batch())),
    }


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
