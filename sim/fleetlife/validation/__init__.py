"""`validate`: published and exact answers, recomputed through the public API alone."""
