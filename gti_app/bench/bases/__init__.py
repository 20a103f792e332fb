"""The two things that calls can rest on. `run/basis.py` says what both of them do."""
