"""Zip files and the XML in them, within the limits and without entities."""

import io
import zipfile
from collections.abc import Callable, Container, Iterable, Iterator
from contextlib import contextmanager
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from gti_app._errors import InputError
from gti_app._limits import MAX_UNPACKED_BYTES, MAX_WORKBOOK_CELLS
from gti_app.model import Progress

_FIRST_MEMBER = b"PK\x03\x04"
_CHUNK = 200_000
_MOST_ELEMENTS = MAX_WORKBOOK_CELLS // 10  # an element takes ten times the memory of a cell
_DEEPEST = 200


def is_zip(data: bytes) -> bool:
    """By its directory, as Bio-Rad puts a mark before the first member. One that was cut short has none."""
    with _refusing_damage("file"):
        return data.startswith(_FIRST_MEMBER) or zipfile.is_zipfile(io.BytesIO(data))


class Archive:
    """`kind` is what messages call it."""

    def __init__(self, data: bytes, progress: Progress, kind: str) -> None:
        with _refusing_damage(kind):
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        self._progress, self.kind = progress, kind
        self.names = self._zip.namelist()
        self._sizes: dict[str, int] = {}
        self._stated_size = sum(member.file_size for member in self._zip.infolist())

    def find(self, ending: str) -> str | None:
        return next((name for name in self.names if name.replace("\\", "/").lower().endswith(ending)), None)

    def chunks(self, name: str) -> Iterator[bytes]:
        """Counts what really comes out, as the stated sizes may be false."""
        self._refuse_past_limit(self._stated_size)
        size, others = 0, sum(self._sizes.values()) - self._sizes.get(name, 0)
        for chunk in self._unpacked(name):
            self._progress.report(f"Reading the {self.kind}")
            self._sizes[name] = size = size + len(chunk)
            self._refuse_past_limit(others + size)
            yield chunk

    def read(self, name: str) -> bytes:
        return b"".join(self.chunks(name))

    def tree(self, name: str, tags: Container[str], last_only: str = "") -> Element:
        return xml_tree(self.chunks(name), tags, last_only)

    def _unpacked(self, name: str) -> Iterator[bytes]:
        with _refusing_damage(self.kind):
            member = self._zip.getinfo(name)
            member.file_size = 2 * MAX_UNPACKED_BYTES
            with self._zip.open(member) as stream:
                while chunk := stream.read(_CHUNK):
                    yield chunk

    def _refuse_past_limit(self, size: int) -> None:
        if size > MAX_UNPACKED_BYTES:
            limit = MAX_UNPACKED_BYTES // 10**6
            raise InputError(f"the {self.kind} unpacks to more than the limit of {limit} MB")


@contextmanager
def _refusing_damage(kind: str) -> Iterator[None]:
    """Only around `zipfile`, which passes on whatever its decompressors and a false offset raise."""
    try:
        yield
    except Exception as error:
        raise damaged(kind, error) from None


def damaged(kind: str, error: BaseException) -> InputError:
    return InputError(f"the {kind} is damaged or of an unknown kind ({' '.join(str(error).split())[:80]})")


def walk_xml(
    chunks: Iterable[bytes],
    start: Callable[[str, dict[str, str]], object],
    end: Callable[[str], object],
    text: Callable[[str], object],
) -> None:
    """Tags come without their prefix. Entities can be declared only in a document type, which is refused."""

    def refuse(*_: object) -> None:
        raise InputError("its XML declares a document type, which could expand without limit")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = refuse
    parser.StartElementHandler = lambda tag, attributes: start(tag.rpartition(":")[2], attributes)
    parser.EndElementHandler = lambda tag: end(tag.rpartition(":")[2])
    parser.CharacterDataHandler = text
    try:
        for chunk in chunks:
            parser.Parse(chunk)
        parser.Parse(b"", True)
    except InputError:
        raise
    except (expat.ExpatError, LookupError, ValueError) as error:  # also an encoding that nobody knows
        raise damaged("XML in it", error) from None


def xml_tree(chunks: Iterable[bytes], tags: Container[str], last_only: str = "") -> Element:
    """The root and, below it, only these `tags`. Of a series of `last_only`, such as a curve, one is kept."""
    builder, parents = TreeBuilder(), list[Element]()
    kept = depth = skipped = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal kept, depth, skipped
        depth += 1
        if skipped or (parents and tag not in tags):
            skipped += 1
        else:
            if tag == last_only and parents and len(parents[-1]) and parents[-1][-1].tag == tag:
                kept -= len(list(parents[-1][-1].iter()))
                del parents[-1][-1]
            kept += 1
            parents.append(builder.start(tag, attributes))
        if kept > _MOST_ELEMENTS or depth > _DEEPEST:
            raise InputError(f"its XML is past the limit of {_MOST_ELEMENTS:,} elements, {_DEEPEST} deep")

    def end(tag: str) -> None:
        nonlocal depth, skipped
        depth -= 1
        if skipped:
            skipped -= 1
        else:
            builder.end(parents.pop().tag)

    walk_xml(chunks, start, end, lambda text: None if skipped else builder.data(text))
    return builder.close()
