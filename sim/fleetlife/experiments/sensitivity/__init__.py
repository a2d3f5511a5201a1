"""`sensitivity`: how the life-cycle cost and the economic life answer to the inputs."""
