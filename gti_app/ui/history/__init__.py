"""The window for what spans batches. Start at `window.py`."""
