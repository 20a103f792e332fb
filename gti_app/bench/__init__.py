"""A run at the bench: samples, plates, results, and what they mean in words. Private."""
