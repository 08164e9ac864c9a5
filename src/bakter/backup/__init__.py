"""Backups: one file that holds a whole system, and that either kind of system can be restored from."""
