"""An external field: real equipment or a model railway, worked through an adapter."""
