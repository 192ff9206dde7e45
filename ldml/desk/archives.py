"""Exports for the browser to download."""

import tempfile
from pathlib import Path
from typing import BinaryIO

from ldml.hub import Hub


class Archives:
    def __init__(self, hub: Hub) -> None:
        self._hub = hub

    def saf(self, set_spec: str, collection: str, *, dspace6: bool) -> BinaryIO | None:
        """The file has no name by the time it is sent, so a broken download leaves nothing."""
        from ldml import exporting

        with tempfile.TemporaryDirectory(prefix="ldml-export-") as folder:
            path = Path(folder, "saf.zip")
            collections = (collection,) if collection else ()
            order = exporting.Order("saf", path, set_spec, collections=collections, dspace6=dspace6)
            return path.open("rb") if exporting.export(self._hub, order).records else None
