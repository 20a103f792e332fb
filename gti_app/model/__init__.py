"""Pooling designs and their exact decoder. No Qt and no files; samples and pools count from 0."""

from gti_app.model._bounds import Bounds
from gti_app.model._calls import Call, Decoding, Status
from gti_app.model._construction import build_design
from gti_app.model._decoder import decode
from gti_app.model._design import Design
from gti_app.model._progress import Cancelled, Progress
from gti_app.model._results import Result

__all__ = [
    "Bounds",
    "Call",
    "Cancelled",
    "Decoding",
    "Design",
    "Progress",
    "Result",
    "Status",
    "build_design",
    "decode",
]
