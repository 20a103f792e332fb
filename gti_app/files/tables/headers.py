"""What makers and people call their columns."""

import re
import unicodedata
from enum import Enum
from functools import lru_cache

from gti_app.files.tables.rows import Row

PREVAILING_CALL = "LightCycler call"  # that cycler stores a Cq even for a flat curve

DYE_NAMES = r"fam|hex|vic|rox|joe|tet|ned|cy ?[35]( 5)?|sybr|texas red|tamra"

_ID = r"( ?(id|identifier|name|no|nr|num|number|index|label))?"
_TARGET = (
    r"(target|detector|gene?|assay|analyte|amplicon|primer( (set|pair|mix))?|ziel(gen)?|cible|gène|diana)"
)


class Role(Enum):
    """Each value matches a whole `plain` name."""

    WELL = rf"well( ?(positions?|pos|location|coordinates?|address))?s?{_ID}|pos|position|location"
    ROW = r"(well ?)?row"
    COLUMN = r"(well ?)?col(umn)?"
    PLATE = rf"(well ?)?(plate|rack)({_ID}| ?barcode)"
    POOL = rf"(pool|test)s?{_ID}s?"
    SAMPLE = rf"(sample|specimen|peptide|item|patient|subject|compound)s?({_ID}| ?(bar)?code)s?"
    RESULT = r"results?|outcome|call"
    TARGET = rf"(({DYE_NAMES}) )?{_TARGET}( {_TARGET})?({_ID}| ?symbol)( ({DYE_NAMES})( green)?)?"
    DYE = r"reporter|fluor|fluorophore|dye|channel|filter|wavelength( nm)?|read"
    REPEAT = r"(plate ?)?repeat"
    OMIT = r"omit(ted)?|excluded?|masked"
    INCLUDE = r"included?"
    CYCLE = rf"cycles?{_ID}"


_ROLES = [(role, re.compile(role.value)) for role in Role]
_HUMP = re.compile("(?<=[a-z]{2})(?=[A-Z])|(?<=C[tqp])(?=[A-Z])")  # CrossingPoint, CtMean
_CT = re.compile(r"\b(ct|cq|cp|crt)s?\b|threshold cycle|cycle threshold|crossing point|quantification cycle")
_COPIES = re.compile(  # to a digital PCR, cp are copies
    r"\bcopies|\bcp (per )?([0-9]+ ?)?([âî]?[μunmd]?l|[μunm]?g|rxn|reaction|swab|cell)\b|\bconc.*\bcp\b"
)
_DIFFERENCE = re.compile(r"\b(delta|δ+)\b(?! rn?\b)")  # `Cq (Delta Rn)` is still a Cq
_STATISTIC = re.compile(
    r"\b(mean|avg|average|median|sd|se|sem|std|std?dev|dev|deviation|cv|error|conf|confidence|eq"
    r"|equivalent|adjusted|min|max|status|cut ?off|auto|automatic|manual|method|comments?"
    r"|mittelwert|moyenne|promedio)\b"
    r"|\b(ct|cq|crt) threshold|\b(rep|replicates?|wdh) (ct|cq|cp|calc)\b"
)
_SIGNAL = re.compile(
    r"\b(od|abs|rfu|rlu|fluor|lum|spot|count|conc|signal|intensity|raw|ratio|quantity)|\b(nm|a?[2-9][0-9]{2})\b"
)
_BOOKKEEPING = re.compile(
    r"\b(id|no|nr|index|name|barcode|date|time(stamp)?|temperature|temp|repeat|replicate|dilution|volume|flashes"
    r"|threshold|baseline|set point|color|colour|comments?|notes?|task|content|type|group|layout"
    r"|preset|settings?|exposure|factor)\b"
)


@lru_cache(maxsize=4096)
def plain(name: str) -> str:
    """Lower-case words, without punctuation. One maker writes Ct with a Cyrillic t, which may be lost."""
    name = unicodedata.normalize("NFKC", _HUMP.sub(" ", name[:100])).casefold().replace("\u2206", "δ")
    name = re.sub(r"\?+(?=c[t?q\u0442])", "δ ", name)  # a code page without Greek
    name = re.sub(r"c(\(([tqp])\)|[\u0442?])", lambda match: f"c{match[2] or 't'} ", name)
    return " ".join(re.findall(r"[^\W_]+", name))


@lru_cache(maxsize=4096)
def role_of(name: str) -> Role | None:
    words = plain(name)
    return next((role for role, pattern in _ROLES if pattern.fullmatch(words)), None)


def columns_by_role(header: Row) -> dict[Role, list[int]]:
    columns: dict[Role, list[int]] = {}
    for column, name in enumerate(header.cells):
        if name[:1] > "9" and (role := role_of(name)):  # numbers are no names, and there may be millions
            columns.setdefault(role, []).append(column)
    return columns


def mentions_ct(name: str) -> bool:
    words = plain(name)
    return bool(_CT.search(_COPIES.sub("", words))) and not _DIFFERENCE.search(words)


def mentions_concentration(name: str) -> bool:
    return bool(_COPIES.search(plain(name)) or re.search(r"\b[ck]on[cz](?!l)", plain(name)))


def mentions_signal(name: str) -> bool:
    """Then its numbers are neither Cts nor 1 for positive, whatever they look like."""
    return bool(_SIGNAL.search(plain(name)) or _COPIES.search(plain(name)))


def is_statistic(name: str) -> bool:
    """Worked out from several wells, or a setting of the analysis."""
    return bool(_STATISTIC.search(plain(name)) or _DIFFERENCE.search(plain(name)))


def is_bookkeeping(name: str) -> bool:
    return bool(_BOOKKEEPING.search(plain(name))) or role_of(name) not in (None, Role.RESULT)
