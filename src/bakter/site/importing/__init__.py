"""Makes a site from another system's layout.

A format's reader gives a `Survey`, and nothing else knows the format. `cutting` turns the survey into
pieces and sections, and `writing` turns those into a site file.
"""
