"""Turns a stretch of the log into a drill."""
