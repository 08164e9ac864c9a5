"""Sends the written orders that have been mailed."""
