"""The definition of a call, spelled out with no cleverness and no code from the app."""

from itertools import combinations


def subsets(items, most):
    return [set(chosen) for size in range(most + 1) for chosen in combinations(items, size)]


def plate_for(pools, positives, inhibitors, control=False, spiked=()):
    """`pools` lists each pool's set of samples."""
    plate = []
    for index, members in enumerate(pools):
        if members & inhibitors:
            plate.append("x" if control else "-")
        else:
            plate.append("+" if members & positives or index in spiked else "-")
    return plate


def explanations(samples, pools, results, bounds, control=False, spiked=()):
    """Every (positives, inhibitors, wrong wells) within the bounds."""
    most_positives, most_inhibitors, most_wrong = bounds
    found = []
    for positives in subsets(range(samples), most_positives):
        for inhibitors in subsets(set(range(samples)) - positives, most_inhibitors):
            predicted = plate_for(pools, positives, inhibitors, control, spiked)
            wrong = {well for well, read in enumerate(results) if read and read != predicted[well]}
            if len(wrong) <= most_wrong:
                found.append((positives, inhibitors, wrong))
    return found


def calls(samples, found):
    names = {"P": "positive", "I": "inhibitor", "N": "negative", "IN": "not_positive"}
    roles = (
        {
            "P" if sample in positives else "I" if sample in inhibitors else "N"
            for positives, inhibitors, _ in found
        }
        for sample in range(samples)
    )
    return [names.get("".join(sorted(seen)), "undetermined") for seen in roles]


def suspects(found):
    return sorted(set.intersection(*(wrong for _, _, wrong in found))) if found else []


def has_lookalikes(samples, pools, bounds, control=False, spiked=()):
    """Whether some plate can be explained by two different sets of positives."""
    most_positives, most_inhibitors, most_wrong = bounds
    plates = {
        (frozenset(positives), tuple(plate_for(pools, positives, inhibitors, control, spiked)))
        for positives in subsets(range(samples), most_positives)
        for inhibitors in subsets(set(range(samples)) - positives, most_inhibitors)
    }
    return any(
        these != those and sum(a != b for a, b in zip(one, other, strict=True)) <= 2 * most_wrong
        for (these, one), (those, other) in combinations(plates, 2)
    )
