"""What one cell can say: a number, an instrument's word, or a result."""

import re
import unicodedata
from functools import lru_cache

from gti_app.model import Result

NO_CT = "Undetermined"  # written where a file says so in another way
NO_AMPLIFICATION = {
    *("undetermined", "undet", "no ct", "no cq", "no cp", "noct", "no amp", "no amplification"),
    *("unbestimmt", "indéterminé", "indeterminado", "indeterminato"),
}
# Windows spells NaN in the user's language, and CFX Maestro with it.
NOT_A_NUMBER = {"nan", "n/a", "na", "n.a", "n. def", "n.def", "neun", "non numérique", "не число", "非数字"}
_UNCLEAR = {"nd", "n/d", "n.d", "none", "null"}  # not detected, or not done?
NOT_FOUND = {"neg", "negative", "not detected", "undetected"}
OVERFLOW = {
    *("ovrflw", "overflow", "over", "ovfl", "ovf", "ovr", "#sat", "sat", "saturated", "overload"),
    *("off scale", "offscale", "off-scale", "over range", "overrange", "too many", "too numerous"),
    *("tntc", "t.n.t.c", "tmtc", "too numerous to count", "too many to count", "confluent"),
}
NOT_MEASURED = {"missed", "omitted", "masked", "excluded", "invalid", "range?", "path?", "?????", "error"}
FORMULA = re.compile(r"'*[=+\-@]")
BLANK = {"", "-", "--", "---", "—"}

_WORDS = NO_AMPLIFICATION | NOT_A_NUMBER | OVERFLOW | NOT_MEASURED | _UNCLEAR
_SPELLINGS = {
    Result.POSITIVE: [
        *("+", "1", "pos", "positive", "yes", "detected", "reactive", "true"),
        *("positiv", "positif", "positivo", "positief"),
    ],
    Result.NEGATIVE: [
        *(
            "-",
            "—",
            "\u2010",
            "0",
            "neg",
            "negative",
            "no",
            "not detected",
            "undetected",
            "nonreactive",
            "false",
        ),
        *("negativ", "négatif", "negatif", "negativo", "negatief"),
    ],
    Result.INHIBITED: ["x", "×", "inhibited"],
    Result.UNREAD: ["", "unread"],
}
_MEANINGS = {spelling: result for result, spellings in _SPELLINGS.items() for spelling in spellings}
_MEANINGS |= dict.fromkeys(["not_detected", "not-detected", "non-reactive", "non reactive"], Result.NEGATIVE)


def _number_pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"(?:[0-9]+|[1-9][0-9]{{0,2}}([{thousands} '])[0-9]{{3}}(?:\1[0-9]{{3}})*)"
    return re.compile(rf"[-+]?(?:{whole}(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)(?:e[-+]?[0-9]{{1,3}})?")


# In any language they end in ! or ?, but for #N/A. A column that is too narrow is saved as #####.
_SPREADSHEET_ERROR = re.compile(
    r"#[¡¿]?[^\W\d][\w/ .-]{0,30}[!?]|#\w/\w|#{3,}|err:[0-9]{3}"
    r"|#(nv|yok|hiányzik|není_k_dispozici|nedostupný|puuttuu|saknas|getting_data|error)"
)
_RESPELLED = re.compile(r"[0-9]+[.,]0+|[0-9.,]+[eE]\+[0-9]+|[\uff10-\uff19]+")
_PATTERNS = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}


def unescaped(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and FORMULA.match(cell) else cell


@lru_cache(maxsize=4096)
def tidy(cell: str) -> str:
    """In lower case, with plain digits, spaces, apostrophes and minus signs."""
    text = unicodedata.normalize("NFKC", unescaped(cell)).casefold().replace("−", "-").replace("–", "-")
    return " ".join(text.replace("’", "'").split()).removesuffix(".")


def number(cell: str, decimal: str = ".") -> float | None:
    """With `decimal` as the decimal mark if that makes a number of it, or else with the other mark."""
    text = tidy(cell)
    for mark in (decimal, "," if decimal == "." else "."):
        if _PATTERNS[mark].fullmatch(text):
            value = float(re.sub(rf"[^-+0-9e{mark}]", "", text).replace(",", "."))
            return value if abs(value) < 1e300 else None
    return None


@lru_cache(maxsize=4096)
def whole_number(cell: str) -> int | None:
    """`7`, `07`, `7.0` or `7.000e+00`"""
    value = number(cell, "," if "," in cell else ".") if cell[:1].isdigit() else None
    return int(value) if value is not None and value.is_integer() else None


def pool_name(cell: str) -> str:
    """A pool's number in plain digits, where a program has added `.0` or an exponent."""
    whole = whole_number(cell) if _RESPELLED.fullmatch(cell) else None
    return unescaped(cell) if whole is None else str(whole)


def meaning(cell: str) -> Result | None:
    digit = whole_number(cell)
    return _MEANINGS.get(tidy(cell) if digit is None else str(digit))


def is_error(cell: str) -> bool:
    """A spreadsheet's, such as #REF!"""
    return cell[:1] in "#Ee" and bool(_SPREADSHEET_ERROR.fullmatch(tidy(cell)))


def is_reading(cell: str) -> bool:
    text = tidy(cell).lstrip("<> ")
    return any(pattern.fullmatch(text) for pattern in _PATTERNS.values()) or text in _WORDS or is_error(cell)


def is_value(cell: str) -> bool:
    """A reading or a result."""
    return is_reading(cell) or tidy(cell) in _MEANINGS
