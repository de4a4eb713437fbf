"""The errors whose message is meant for the person who asked."""


class RefusedError(Exception):
    """A service did nothing. The message tells the person why, and what to do."""


class WrongCallError(RefusedError):
    """A command or a function was given options that cannot work."""
