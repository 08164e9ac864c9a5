"""Exercises: drills that a trainee works, and the reports that come of them."""
