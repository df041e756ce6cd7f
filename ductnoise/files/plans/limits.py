"""What a drawing may ask of the server. docs/drawings.md states each of these."""

from ductnoise.files.limits import MEGABYTE

MAX_BYTES = 100 * MEGABYTE
MAX_PAGES = 500
MAX_PIXELS = 80_000_000
MAX_MEMORY_MB = 1500
READING_TIME_S = 120
PAINTING_TIME_S = 20
MAX_LINES = 500_000  # of a page; past this the shortest are left out
MAX_LETTERS = 200_000  # of a page
