"""Simulating batches on common random numbers, and the statistics of what comes back."""
