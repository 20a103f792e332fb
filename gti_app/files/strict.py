"""Reads the app's own versioned JSON files: brings an older one up to date, and lets no field slip by."""

import re
from collections.abc import Callable
from typing import Any, Self, TypeVar

import msgspec

from gti_app._errors import InputError

Fields = dict[str, Any]
Migration = Callable[[Fields], None]

_Record = TypeVar("_Record", bound="Record")
_UNKNOWN_FIELD = re.compile(r"Object contains unknown field `(.*?)`(?: - at `\$\.(.*)`)?", re.DOTALL)


class Record(msgspec.Struct, forbid_unknown_fields=True, gc=False):
    """A field that we do not know would be lost at the next save, so it is refused."""

    @classmethod
    def of(cls, value: object) -> Self:
        """From an object whose attributes go by the same names."""
        return msgspec.convert(value, cls, from_attributes=True)

    @property
    def fields(self) -> Fields:
        return {
            name: value for name, value in msgspec.structs.asdict(self).items() if value is not msgspec.UNSET
        }

    def fields_with(self, **converted: object) -> Fields:
        return self.fields | converted


class FileFormat:
    """Its `version` is the newest. Each older one has a migration to the next."""

    def __init__(self, kind: str) -> None:
        self.kind, self.name = kind, f"gti-{kind}"
        self._migrations: list[Migration] = []

    @property
    def version(self) -> int:
        return len(self._migrations) + 1

    def migration_from(self, version: int) -> Callable[[Migration], Migration]:
        assert version == self.version, "migrations are registered in order"

        def register(migration: Migration) -> Migration:
            self._migrations.append(migration)
            return migration

        return register

    def fields_in(self, text: str) -> Fields:
        if not text.lstrip().startswith("{"):
            raise InputError(f"line 1: this is not a GTI Bench {self.kind}")
        try:
            fields: Fields = msgspec.json.decode(text)
        except (msgspec.DecodeError, RecursionError) as error:
            line = _broken_line(text, error)
            raise InputError(f"line {line}: the {self.kind} is damaged or cut short ({error})") from None
        version = fields.get("version")
        if fields.get("format") != self.name or type(version) is not int or version < 1:
            raise InputError(f"this is not a GTI Bench {self.kind}: it lacks a known format and version")
        if version > self.version:
            raise InputError(
                f"this {self.kind} is from a newer version of GTI Bench (format {version}; this version "
                f"reads up to {self.version}). Update GTI Bench to open it"
            )
        return fields

    def record_of(self, fields: Fields, record: type[_Record]) -> _Record:
        for migration in self._migrations[fields["version"] - 1 :]:
            migration(fields)
        try:
            return msgspec.convert(fields, record)
        except msgspec.ValidationError as error:
            if unknown := _UNKNOWN_FIELD.fullmatch(str(error)):
                raise InputError(f"unknown field `{'.'.join(filter(None, unknown.group(2, 1)))}`") from None
            raise InputError(str(error).replace("`$.", "`")) from None


def _broken_line(text: str, error: Exception) -> int:
    _, found, offset = str(error).rpartition("(byte ")
    return text.encode()[: int(offset.rstrip(")")) if found else None].count(b"\n") + 1
