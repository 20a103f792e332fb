"""How much the app takes on. Each limit lies well above real use."""

from gti_app._errors import InputError

MAX_SAMPLES = 100_000
MAX_WELLS = 100_000
MAX_TRANSFERS = 5_000_000
# Over all stages, so that the largest plan has room for its retests
MAX_RUN_WELLS = 5 * MAX_WELLS
MAX_RUN_TRANSFERS = 2 * MAX_TRANSFERS
MAX_FILE_BYTES = 50_000_000
# A run has room for its samples' text, and for all that its wells and transfers can add to it.
MAX_SAMPLE_TEXT_BYTES = 100_000_000
MAX_RUN_BYTES = 1_000_000_000
MAX_READINGS_BYTES = 100_000_000
MAX_UNPACKED_BYTES = 300_000_000
MAX_WORKBOOK_CELLS = 20_000_000
MAX_TABLE_LINES = 2_500_000
MAX_TABLE_CELLS = 12_000_000
MAX_TEXT_BYTES = 60_000_000
MAX_KEPT_CHANNELS = 32
MAX_TARGETS = 32
MAX_NAME_LENGTH = 200
MAX_REASON_LENGTH = 500
MAX_NOTES_LENGTH = 10_000
MAX_PAST_CTS = 50_000
MAX_BOUND = 100_000
MAX_NEIGHBOURS = 8

# For schemes away from any plate
MAX_SCHEME_SAMPLE_BITS = 256
MAX_SCHEME_BOUND = 2**32

DEFAULT_TIME_LIMIT = 30.0


def refuse_past(limit: int, count: int, things: str) -> None:
    if count > limit:
        raise InputError(f"{count:,} {things} are more than the limit of {limit:,}")
