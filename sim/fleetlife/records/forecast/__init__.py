"""Next year by unit, from the model that the scenario states, and how well that would have done before."""
