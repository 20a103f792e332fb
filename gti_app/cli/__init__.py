"""The `gti` command. Its flags and JSON are public; these modules are private."""

import os

# Before numpy loads. The matrices are small, so further threads only spin, and double the processor time.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
