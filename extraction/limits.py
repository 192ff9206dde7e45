"""How much a PDF may ask of us. Each limit is above what a real scanned volume needs."""

from catalog.limits import MEGABYTE

FILE_BYTES = 2048 * MEGABYTE
PAGES = 5000
SECONDS_FOR_A_PAGE = 60
SECONDS_FOR_OCR = 300
SECONDS_FOR_A_FILE = 600
"""To open it, or to write an article's pages."""
WORKER_BYTES = 3072 * MEGABYTE
CHARACTERS_ON_A_PAGE = 100_000
PIXELS = 40_000_000
"""A larger page is recognised at a lower resolution."""
