"""What the words beside a reading mean: an instrument's call, a flag, or somebody's comment."""

import re
import unicodedata
from enum import Enum, auto
from functools import lru_cache

from gti_app.files.tables.cells import BLANK, NO_AMPLIFICATION, NOT_A_NUMBER, NOT_MEASURED, OVERFLOW, tidy
from gti_app.files.tables.headers import plain

YES = {"true", "yes", "y", "1", "x", "checked", "wahr", "ja", "vrai", "oui", "verdadero", "vero", "sí", "si"}
NO = {"false", "no", "n", "0", "unchecked", "falsch", "nein", "faux", "non", "falso"}


class Verdict(Enum):
    FINE = auto()
    POSITIVE = auto()
    NEGATIVE = auto()
    AMPLIFICATION = auto()  # of the curve itself, whatever the cut-off
    NO_AMPLIFICATION = auto()
    UNCONFIRMED = auto()  # a presence/absence analysis does not vouch for a negative
    WEAK = auto()  # to be expected where nothing amplified
    DOUBTFUL = auto()
    FAULTY = auto()
    OVERFLOW = auto()
    REMARK = auto()  # only the user can judge it


SIGNALS = (Verdict.POSITIVE, Verdict.AMPLIFICATION)
DENIALS = (Verdict.NEGATIVE, Verdict.NO_AMPLIFICATION)

# All are written without accents.
_NOT = r"(no|not|non|un|nicht|keine?|pas d|pas de|sans|sin|nao|niet|geen|failed to|did not|without) ?"
_AMPLIFIED = r"amp(lif[a-z]*)?"
_FOUND = (
    r"(detect(ed|ion|able|e|ado)|nachgewiesen|nachweisbar|rilevato|aangetoond|rea[ck]ti(ve?|f|vo)|present)"
)
_SOUND = r"(ok(ay)?|pass(ed)?|valid[eo]?|good|succeeded|success(ful)?|gultig|bestanden|conforme|acceptable)"
_PHRASES = {
    Verdict.FAULTY: rf"{_NOT}({_SOUND}|measured|counted|read|done|usable|auswertbar)|do not (use|report)"
    r"|invalid[eoa]?|fail(ed|ure)?|error|reject(ed)?|aborted|bad|exclud?ed?|omit(ted)?|outlier|ignored?"
    r"|discard(ed)?|inhibit(ed|ion)|fehler(haft)?|erreur|echec|ausgeschlossen|verworfen|ongeldig|nosignal",
    Verdict.DOUBTFUL: r"inconclus[a-z]+|non concluant|no concluyente|uncertain|not calculated|equivocal"
    r"|indeterminate|borderline|doubtful|suspect|questionable|ambiguous|multi ct|abnormal|atypical|noisy?e?"
    r"|artefact|artifact|grenzwertig|fraglich|unklar|nicht eindeutig|douteux|dudoso|dubbio|gr[ae]y zone",
    Verdict.NO_AMPLIFICATION: rf"{_NOT}({_AMPLIFIED}|signal|curve|sigmoid(al)?)|neg (ntc|r eff)|flat|flach"
    r"|below threshold|undetermined",
    Verdict.NEGATIVE: rf"neg|negati(ve?|f|v[oa]|ef)|{_NOT}{_FOUND}|absen(ce|t)|ausente",
    Verdict.AMPLIFICATION: rf"{_AMPLIFIED}|sigmoid(al)?",
    Verdict.POSITIVE: rf"pos|positi(ve?|f|v[oa]|ef)|{_FOUND}|presence",
}
_WHOLE_CELLS = {
    Verdict.FINE: rf"(qc |ipc |ic )?{_SOUND}|normal|none|fine|completed?|done|measured|read|counted|accepted"
    r"|approved|included|in range|unknown|standard|ntc|blank|i o|manual|auto(matic)?"
    rf"|({_SOUND} )?no (qc )?(flag|error|issue|warning|comment)s?( found)?"
    r"|(pos(itive)?|neg(ative)?|blocked ipc|no template) (control|ctrl)"
    r"|highsd|outlierrg|mtp",  # these are about replicates and melting
    Verdict.UNCONFIRMED: r"unconfirmed|ipc failed",
    Verdict.WEAK: r"expfail|tholdfail|ctfail|cqconf|ampscore|drnmin|blfail",
}
_WHOLE = [(verdict, re.compile(pattern)) for verdict, pattern in (_WHOLE_CELLS | _PHRASES).items()]
_WITHIN = [(verdict, re.compile(rf"\b({pattern})\b")) for verdict, pattern in _PHRASES.items()]
_NEGATION = re.compile(rf"\b{_NOT}\b")
_APPROVAL = re.compile(_SOUND)


@lru_cache(maxsize=4096)
def verdict_of(cell: str) -> Verdict:
    """Of a cell that says nothing more."""
    word = tidy(cell)
    if word in BLANK or word in NOT_A_NUMBER or word in NO:
        return Verdict.FINE
    for words, verdict in (
        (NO_AMPLIFICATION, Verdict.NO_AMPLIFICATION),
        (OVERFLOW, Verdict.OVERFLOW),
        (NOT_MEASURED, Verdict.FAULTY),
    ):
        if word in words:
            return verdict
    bare = _bare(cell)
    return next((verdict for verdict, pattern in _WHOLE if pattern.fullmatch(bare)), Verdict.REMARK)


def verdict_within(cell: str) -> Verdict:
    """Also of `SARS-CoV-2 not detected`. The gravest counts, and none that another word may turn round."""
    if (whole := verdict_of(cell)) is not Verdict.REMARK:
        return whole
    bare = _bare(cell)
    for verdict, pattern in _WITHIN:
        if found := pattern.search(bare):
            return Verdict.REMARK if is_negated(bare[: found.start()]) else verdict
    return Verdict.REMARK


def is_negated(cell: str) -> bool:
    return bool(_NEGATION.search(_bare(cell)))


def is_approval(cell: str) -> bool:
    return bool(_APPROVAL.fullmatch(_bare(cell)))


def _bare(cell: str) -> str:
    """A LightCycler 480 writes pdcNegative."""
    letters = unicodedata.normalize("NFD", plain(cell).removeprefix("pdc "))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
