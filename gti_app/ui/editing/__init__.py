"""Editing the pools by hand, on the plates and in the matrix. Start at `editor.py`."""
