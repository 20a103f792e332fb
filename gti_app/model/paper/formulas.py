"""The paper's Table 1, with every hidden constant taken as 1 and logarithms in base 2."""

from math import ceil, log2
from typing import NamedTuple

from gti_app._errors import InputError
from gti_app.model.bounds import Bounds
from gti_app.model.paper._direct import plan
from gti_app.model.paper._disjunct import spread


class FormulaCost(NamedTuple):
    tests: float
    steps: float  # of decoding


def estimate(scheme: str, n: int, d: float, h: float, e: float) -> FormulaCost | None:
    """None where the scheme does not apply. `direct` is not in the table; it gives its own plan."""
    log_n, lambda_ = log2(n), spread(d + h, n) + 2 * e + 1
    match scheme:
        case "signature-positives":
            return FormulaCost(lambda_**2 * log_n, lambda_**5 * log_n / (d + h) ** 2)
        case "signature-full":
            return FormulaCost(lambda_**3 * log_n, d * lambda_**6 * max(lambda_ / (d + h) ** 2, 1))
        case "direct":
            return _planned(n, Bounds(ceil(d), ceil(h), ceil(e)))
        case "chang-positives":
            tests = (d + h + e) ** 2 * log_n
        case "chang-full":
            tests = max(e, 1) * (d + h) ** 3 * log_n  # as printed, e = 0 would need no tests
        case "ganesan-positives" if not e:
            tests = (d + h) * log_n
        case "ganesan-full" if not e:
            tests = (d + h**2) * log_n
        case _:
            return None
    return FormulaCost(tests, tests * n)


def _planned(n: int, bounds: Bounds) -> FormulaCost | None:
    try:
        chosen = plan(n, bounds)
    except InputError:
        return None
    return FormulaCost(chosen.tests, chosen.work)
