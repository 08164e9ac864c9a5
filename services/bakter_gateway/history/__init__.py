"""The past of each site, folded from its events. It runs no rules."""
