"""Whole numbers as people write large ones: `1,000,000`, `1e6`, `2^32`, `2**66-1`."""

import re

from gti_app._errors import InputError
from gti_app._limits import MAX_SCHEME_SAMPLE_BITS

_NUMBER = re.compile(
    r"(?P<base>[0-9]{1,80}) (?: (?P<how>\^|\*\*|e) (?P<power>[0-9]{1,3}) )? (?P<offset>[-+][0-9]{1,80})?",
    re.VERBOSE,
)
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def parse_number(text: str, what: str) -> int:
    bare = re.sub(r"\s*([-+^*])\s*", r"\1", text.strip().lower().replace("−", "-"))
    match = _NUMBER.fullmatch(re.sub(r"(?<=[0-9])[,_ ](?=[0-9]{3}(?![0-9]))", "", bare))
    if not match:
        raise InputError(f"{what} must be a whole number such as 5000, 1e6 or 2^32, not {text[:40]!r}")
    base, power = int(match["base"]), int(match["power"] or 1)
    number: int = (base * 10**power if match["how"] == "e" else base**power) + int(match["offset"] or 0)
    if number > 2**MAX_SCHEME_SAMPLE_BITS:
        raise InputError(f"{what} must be at most 2^{MAX_SCHEME_SAMPLE_BITS}")
    return number


def write_number(number: int) -> str:
    """In a form that `parse_number` reads."""
    return f"2^{number.bit_length() - 1}" if number > 4096 and number.bit_count() == 1 else f"{number:,}"


def as_power(base: int, exponent: int) -> str:
    return f"{base}{str(exponent).translate(_SUPERSCRIPTS)}"


def write_seconds(seconds: float) -> str:
    if seconds >= 1:
        return f"{seconds:.1f} s"
    return f"{seconds * 1000:.1f} ms" if seconds < 0.01 else f"{seconds * 1000:.0f} ms"
