"""The control table for people and spreadsheets, and what differs between two."""
