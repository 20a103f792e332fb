"""What spans batches: the validation of pooling (`validation.py`), and a folder's runs (`entries.py`)."""
