"""A stock's concentration as the user typed it, and what dilution leaves of it."""

import re
from typing import NamedTuple, Self

from gti_app._errors import InputError

_PREFIXES = "", "m", "µ", "n", "p", "f"
_TYPED = re.compile(r"([0-9]{1,9}(?:\.[0-9]{1,9})?) ?([munpf]?)(M|g/[mu]?[Ll])")


class Concentration(NamedTuple):
    value: float  # in the unit without its prefix
    unit: str

    @classmethod
    def read(cls, text: str) -> Self:
        typed = _TYPED.fullmatch(re.sub("[µμ]", "u", text))
        if not typed or not float(typed[1]):
            raise InputError(f"a stock is written like 10 mM, 500 µM or 2 mg/mL, not {text[:20]!r}")
        number, prefix, unit = (part.replace("u", "µ") for part in typed.groups())
        return cls(float(number) / 1000 ** _PREFIXES.index(prefix), unit)

    def diluted_to(self, share: float) -> str:
        """`10 µM`, in three significant digits."""
        value, prefix = float(f"{self.value * share:.3g}"), 0
        while value < 1 and prefix + 1 < len(_PREFIXES):
            value, prefix = float(f"{value * 1000:.3g}"), prefix + 1
        return f"{value:g} {_PREFIXES[prefix]}{self.unit}"
