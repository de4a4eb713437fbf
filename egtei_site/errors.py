class RefusedError(Exception):
    """A service did nothing. The message tells the person why, and what to do."""
