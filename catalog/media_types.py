"""What kind of file a full text is."""

from catalog.vocabulary import data_file

PDF = "application/pdf"
PDF_HEAD = 1024
"""Readers of PDF look this far for its signature."""

_BY_EXTENSION: dict[str, str] = data_file("catalog", "media_types.toml")


def media_type(name: str) -> str:
    return _BY_EXTENSION.get(name.rpartition(".")[2], "application/octet-stream")


def is_pdf(content: bytes) -> bool:
    return b"%PDF-" in content[:PDF_HEAD]
