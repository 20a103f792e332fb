"""Pooling designs, their exact decoder and the paper's schemes. No Qt, no files; indices count from 0."""

from gti_app.model._bounds import Bounds
from gti_app.model._calls import Call, Decoding, Status
from gti_app.model._construction import build_design
from gti_app.model._decoder import decode
from gti_app.model._design import Design
from gti_app.model._progress import Cancelled, Progress
from gti_app.model._results import Result
from gti_app.model._schemes._catalogue import build_scheme
from gti_app.model._schemes._scheme import Found, Scheme

__all__ = [
    "Bounds",
    "Call",
    "Cancelled",
    "Decoding",
    "Design",
    "Found",
    "Progress",
    "Result",
    "Scheme",
    "Status",
    "build_design",
    "build_scheme",
    "decode",
]
