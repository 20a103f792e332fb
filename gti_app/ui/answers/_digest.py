"""The words atop the results pane. For a large run they take too long for the window's thread."""

from typing import NamedTuple

from gti_app.bench.answers import call_words
from gti_app.bench.answers.answer import Answer
from gti_app.bench.answers.evidence import pool_title
from gti_app.bench.answers.widenings import Widening, widenings
from gti_app.bench.planning.learnt import describe_learnt
from gti_app.model import Progress


class Digest(NamedTuple):
    headline: str
    round: str = ""
    cleared: str = ""
    basis: str = ""
    learnt: str = ""
    suspects: str = ""
    suspect_titles: tuple[str, ...] = ()
    cautions: str = ""
    widenings: tuple[Widening, ...] = ()


def digest_of(answer: Answer, progress: Progress) -> Digest:
    run, calls = answer.run, answer.calls
    return Digest(
        headline=answer.headline,
        cleared=call_words.describe_cleared(calls),
        round=run.basis.describe_round(run, calls),
        basis=run.basis.describe(),
        learnt=describe_learnt(run, calls),
        suspects=call_words.describe_suspects(run, calls, most=6),
        suspect_titles=tuple(pool_title(run, None, pool) for pool in progress.each(calls.suspect_wells)),
        cautions="\n".join(call_words.cautions(run, calls)),
        widenings=tuple(progress.each(widenings(run, calls))),
    )
