"""Who calls the rules: SimPy processes, the compiled event loop, and the threads or cluster that run them."""
