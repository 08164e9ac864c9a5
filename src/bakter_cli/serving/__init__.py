"""Puts together what one process of `bakter serve` runs."""
