from dataclasses import replace

from gti_app.bench.paper.figures import FIGURES, contradiction


def test_four_figures_contradict_the_text_and_each_says_how():
    said = {number: text for number, sweep in FIGURES.items() if (text := contradiction(sweep))}
    endings = {"2": "4.0 times as much.", "4": "2 to 64.", "6": "only at d = 1,024.", "9b": "2 to 256."}
    assert list(said) == list(endings)
    assert all(said[number].endswith(ending) for number, ending in endings.items())


def test_a_figure_is_still_itself_with_direct_added():
    assert "Figure 2" in contradiction(replace(FIGURES["2"], with_direct=True))
