"""The commands that look across batches."""
