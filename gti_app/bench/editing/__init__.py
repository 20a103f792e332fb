"""Changes to the first stage by hand. Start at `edits.py`; `pools.py` carries them out."""
