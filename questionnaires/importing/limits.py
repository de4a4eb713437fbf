"""How large an upload may be, and the error for one from which nothing can be taken."""

MEGABYTE = 1024 * 1024
LARGEST_FILE = 5 * MEGABYTE
LARGEST_ATTACHMENT = 10 * MEGABYTE
MOST_ATTACHMENTS = 5  # to one table of a draft
LARGEST_UNPACKED = 80 * MEGABYTE
MOST_ROWS = 20_000
MOST_XML_TAGS = 600_000
# Of one workbook.
MOST_PARTS = MOST_SHEETS = 2000
MOST_CHARACTERS = 10_000_000
MOST_NUMBER_FORMATS = 5000
MOST_MERGED = 2000  # areas on one sheet
# Of the questionnaire's own tables in one workbook, with any copies of them.
MOST_MARKED_SHEETS = 30
MOST_MARKED_CELLS = 60_000
MOST_OTHER_CELLS = 30_000
# The rates, applicabilities, costs and prices that a workbook's own sector and years may ask for.
MOST_QUESTIONS = 25_000


class UnreadableFileError(Exception):
    """Nothing can be taken from the file. The message names the cause and the cure."""
