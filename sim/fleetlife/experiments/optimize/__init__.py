"""`optimize`: the best values of some paths, judged again on fresh random numbers."""
