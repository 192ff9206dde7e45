"""Reads a list with Sickle, stores nothing, and prints the count. Its argument is the URL."""

import sys

from sickle import Sickle

if __name__ == "__main__":
    print(sum(1 for _ in Sickle(sys.argv[1]).ListRecords(metadataPrefix="oai_dc")))
