"""Pooling designs, their exact decoder and the paper's schemes. No Qt, no files; indices count from 0."""

from gti_app.model.bounds import Bounds
from gti_app.model.calls import Call, Decoding, Status
from gti_app.model.decoding.decoder import decode
from gti_app.model.design import Design
from gti_app.model.designs.construction import build_design
from gti_app.model.kinds.pcr import Pcr
from gti_app.model.paper.by_name import build_scheme
from gti_app.model.paper.scheme import Found, Scheme
from gti_app.model.progress import Cancelled, Progress
from gti_app.model.rates import Rates
from gti_app.model.results import Result
from gti_app.model.screening.plan import plan_screening
from gti_app.model.screening.settings import Prices

__all__ = [
    "Bounds",
    "Call",
    "Cancelled",
    "Decoding",
    "Design",
    "Found",
    "Pcr",
    "Prices",
    "Progress",
    "Rates",
    "Result",
    "Scheme",
    "Status",
    "build_design",
    "build_scheme",
    "decode",
    "plan_screening",
]
