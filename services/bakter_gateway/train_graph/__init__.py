"""Time against distance: where each train was booked to be, was, and is expected."""
