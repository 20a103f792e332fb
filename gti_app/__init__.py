"""GTI Bench: pooled testing with inhibitors. The public Python API is `gti_app.model`."""

__version__ = "0.2.0"
