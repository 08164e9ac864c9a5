"""Polls outside feeds, and hands what they say to traffic."""
