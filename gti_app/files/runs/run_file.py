"""A run as one file of versioned JSON. docs/reference/runs.md describes it."""

import codecs
import re
from hashlib import sha256
from pathlib import Path

import msgspec
from msgspec import UNSET

from gti_app._errors import InputError
from gti_app._limits import MAX_RUN_BYTES
from gti_app.bench.run.run import Run
from gti_app.files.disk import Snapshot, beginning_of, naming, read_bytes, write_atomically
from gti_app.files.runs._from_record import from_record
from gti_app.files.runs._schema import RunRecord
from gti_app.files.runs._to_record import to_record
from gti_app.files.runs._versions import FORMAT
from gti_app.files.runs.as_read import note_read
from gti_app.files.tables.text import decode_text

SUFFIX = ".gti"


def is_run_file(path: Path) -> bool:
    return (
        path.suffix.lower() == SUFFIX or beginning_of(path).removeprefix(codecs.BOM_UTF8).lstrip()[:1] == b"{"
    )


def load_run(path: Path) -> Run:
    with naming(path):
        text = _text_of(path)
        fields = FORMAT.fields_in(text)
        try:
            record = FORMAT.record_of(fields, RunRecord)
            run = from_record(record)
            if record.checksum is not UNSET:
                _check_seal(text, record.checksum)
            return run
        except InputError as error:
            raise InputError(f"the run is damaged: {error}") from None


def _text_of(path: Path) -> str:
    data = read_bytes(path, MAX_RUN_BYTES)
    note_read(path, data)
    return decode_text(data)[0]


def save_run(run: Run, path: Path, *, may_call: bool = True, over: Snapshot | None = None) -> None:
    """A finished screening keeps its calls: without `may_call`, only those that it was opened with."""
    encoded = msgspec.json.encode(to_record(run, may_call))
    # One line for each sample and pool keeps the file readable and its changes easy to compare.
    data = _sealed(encoded.replace(b'{"name":', b'\n{"name":')) + b"\n"
    if len(data) > MAX_RUN_BYTES:
        raise InputError(
            f"cannot write {path}: the run is larger than the limit of {MAX_RUN_BYTES // 10**6} MB"
        )
    write_atomically(path, data, over)


_FIELD = re.compile(rb',"checksum":"([^"]*)"')


def _sealed(json_object: bytes) -> bytes:
    return json_object.removesuffix(b"}") + b',\n"checksum":"' + _digest(_bare(json_object)) + b'"}'


def _check_seal(text: str, checksum: str) -> None:
    """Catches damage that leaves the JSON valid, such as one changed digit. White space does not count."""
    if _digest(_FIELD.sub(b"", _bare(text.encode()))) != checksum.encode():
        raise InputError(
            'its contents do not match its checksum. If you edited it on purpose, delete the "checksum" field'
        )


def _bare(data: bytes) -> bytes:
    return data.translate(None, b" \t\r\n")


def _digest(data: bytes) -> bytes:
    return sha256(data).hexdigest().encode()
