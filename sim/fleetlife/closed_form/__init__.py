"""Exact answers. They share the scenario and the money conventions with the simulator, and nothing else."""
