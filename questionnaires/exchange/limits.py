"""How large an upload may be, and the error for one from which nothing can be taken."""

MEGABYTE = 1024 * 1024
LARGEST_FILE = 5 * MEGABYTE
LARGEST_UNPACKED = 80 * MEGABYTE
MOST_ROWS = 20_000
MOST_XML_TAGS = 600_000
LONGEST_CELL = 32_767


class UnreadableFileError(Exception):
    """Nothing can be taken from the file. The message names the cause and the cure."""
