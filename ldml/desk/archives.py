"""Exports for the browser to download."""

import tempfile
from pathlib import Path
from typing import BinaryIO

from ldml.instance import Instance


class Archives:
    def __init__(self, instance: Instance) -> None:
        self._instance = instance

    def saf(self, set_spec: str, collection: str, *, dspace6: bool) -> BinaryIO | None:
        """The file has no name by the time it is sent, so a broken download leaves nothing."""
        import exports

        with tempfile.TemporaryDirectory(prefix="ldml-export-") as folder:
            path = Path(folder, "saf.zip")
            collections = (collection,) if collection else ()
            order = exports.Order("saf", path, set_spec, collections=collections, dspace6=dspace6)
            return path.open("rb") if exports.export(self._instance, order).records else None
