"""Writes resources/catalogue.json.gz: `python -m scripts.catalogue`. It needs g++ and some minutes.

Every search is seeded and counts its work in steps, so the same searches give the same file.
"""
