"""What stands in for the interlocking where another one is in charge."""
