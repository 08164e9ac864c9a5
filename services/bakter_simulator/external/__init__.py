"""Real equipment or a model railway, worked or only observed through an adapter."""
