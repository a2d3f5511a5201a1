"""The public functions: each joins an experiment to its report."""
