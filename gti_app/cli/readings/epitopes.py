"""What the commands say of a library's epitopes."""

from gti_app.bench.answers.answer import Answer
from gti_app.bench.answers.epitopes import describe_epitopes, epitopes_of


def epitopes_for_scripts(answer: Answer) -> list[dict[str, object]]:
    names = answer.run.samples.names
    return [
        {"samples": [names[sample] for sample in samples], "sequence": sequence, "confirmed": is_confirmed}
        for samples, sequence, is_confirmed in epitopes_of(answer)
    ]


def epitope_lines(answer: Answer) -> list[str]:
    return [f"Epitope: {text}" for text in describe_epitopes(answer)]
