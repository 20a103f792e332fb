"""The schemes' names, apart from the model so that `gti --help` need not load it."""

SCHEME_NAMES = (
    "signature-basic",
    "signature-positives",
    "signature-full",
    "chang-positives",
    "chang-full",
    "ganesan-positives",
    "ganesan-full",
    "direct",
)
DEFAULT_SEED = 0
