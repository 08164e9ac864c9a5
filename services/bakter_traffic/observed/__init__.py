"""Traffic where another interlocking is in charge, and no driver has a duty from Bakter."""
