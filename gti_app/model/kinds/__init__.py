"""Kinds of well. Each says how likely a reading is for what a well may hold, and draws readings."""
