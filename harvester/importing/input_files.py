"""Walks what the user named, and gives each file's records with a way to their full texts."""

import io
import posixpath
import tempfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, NamedTuple

from catalog import limits
from catalog.errors import UnreadableError
from catalog.text.decoding import decode_text
from catalog.xml.documents import load
from crosswalks import formats, rows, saf
from extraction.limits import FILE_BYTES
from extraction.pages import IMAGE_SUFFIXES, TEXT_SUFFIX
from harvester.importing.detection import Contents, contents_of
from harvester.importing.pdfs import PdfOptions, extracted, is_pdf
from harvester.importing.trees import Archive, Folder, Tree, legible

# A table must not be able to pull in the settings or the database that lie beside it.
_FULL_TEXTS = (".pdf", ".djvu", ".djv", ".ps", ".dvi", ".tex", ".doc", ".docx", ".rtf", ".epub")
_THEIR_TEXTS = tuple(each + TEXT_SUFFIX for each in _FULL_TEXTS)
_SAF_ITEM = "dublin_core.xml"
_USUAL = PdfOptions()


class FullText(NamedTuple):
    """An open file, its place on the disk if it has one, and the text that came with it."""

    file: IO[bytes]
    path: Path | None = None
    text: str = ""


@dataclass(frozen=True, slots=True)
class InputFile:
    """One file, or one item of a SAF archive. With a `problem`, it could not be read."""

    name: str
    contents: Contents = field(default_factory=Contents)
    problem: str = ""
    is_passed_over: bool = False
    """In a folder, it does not look like metadata."""
    tree: Tree | None = None
    is_saf_item: bool = False
    folder: str = ""
    """Where it lies, if that is not in `tree`."""

    @property
    def location(self) -> str:
        """Where it lies. Every SAF item has a dublin_core.xml, so it is known by its folder."""
        path = posixpath.join(self.folder or (self.tree.location if self.tree else ""), self.name)
        return posixpath.dirname(path) if self.is_saf_item else path

    @contextmanager
    def full_text(self, written: str) -> Iterator[FullText]:
        """Raises UnreadableError."""
        if written in self.contents.embedded:
            yield FullText(io.BytesIO(self.contents.embedded[written]))
            return
        if not self.tree:
            raise UnreadableError("there is no such file")
        name = self.tree.find(self.name, written)
        if not self.is_saf_item and not name.lower().endswith(_FULL_TEXTS):
            raise UnreadableError(f"a full text's name ends in one of {', '.join(_FULL_TEXTS)}")
        path = self.tree.path(name) if isinstance(self.tree, Folder) else None
        with self.tree.opened(name, FILE_BYTES) as file:
            yield FullText(file, path, _text_beside(self.tree, name))


def _text_beside(tree: Tree, name: str) -> str:
    try:
        found = tree.find(name, posixpath.basename(name) + TEXT_SUFFIX)
        return decode_text(tree.read(found, limits.TEXT_BYTES)).text
    except UnreadableError:
        return ""


def input_files(
    path: Path, left_out: Collection[Path] = (), pdfs: PdfOptions = _USUAL
) -> Iterator[InputFile]:
    """The records under a file, a folder or a zip. `left_out` holds resolved paths."""
    if path.is_dir():
        found = _of_folder(path, left_out)
        yield from _with_pdfs(path, found, pdfs) if pdfs.in_folders else found
        return
    try:
        with path.open("rb") as file:
            is_issue = is_pdf(path.name, file.peek())
            yield from _of_pdf(path, pdfs) if is_issue else _of_file(path, file)
    except OSError as error:
        yield InputFile(legible(path.name), problem=error.strerror or str(error))


def input_files_of_bytes(data: bytes, pdfs: PdfOptions = _USUAL) -> Iterator[InputFile]:
    if not is_pdf("", data):
        yield from _of_file(None, io.BytesIO(data))
        return
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "the input")).write_bytes(data)
        yield from _of_pdf(path, pdfs)


def _of_pdf(path: Path, options: PdfOptions) -> Iterator[InputFile]:
    path = path.resolve()
    name = legible(path.name)
    try:
        with extracted(path, posixpath.splitext(name)[0], options) as (contents, tree):
            yield InputFile(name, contents, tree=tree, folder=legible(str(path.parent)))
    except UnreadableError as error:
        yield InputFile(name, problem=str(error))


def _with_pdfs(path: Path, found: Iterator[InputFile], pdfs: PdfOptions) -> Iterator[InputFile]:
    """A PDF that a record names is that record's full text. Images are the pages of an issue."""
    folder, named, scanned = Folder(path), set(), {}
    for each in found:
        for written in (name for piece in each.contents.pieces for name in piece.files):
            with suppress(UnreadableError):
                named.add(folder.find(each.name, written))
        if each.is_passed_over and each.name.lower().endswith(IMAGE_SUFFIXES):
            scanned[posixpath.dirname(each.name)] = each
        else:
            yield each
    own = [name for name in folder.names() if name.lower().endswith(".pdf")]
    # Beside a PDF, an image is its cover or its source.
    issues = [*own, *sorted(scanned.keys() - set(map(posixpath.dirname, own)))]
    for name in issues:
        if not folder.path(name).resolve().is_relative_to(path.resolve()):
            yield InputFile(name, problem="it is a link that leads outside the collection's folder")
        elif name not in named:
            yield from _of_pdf(folder.path(name), pdfs)


def _of_file(path: Path | None, file: IO[bytes]) -> Iterator[InputFile]:
    name = legible(path.name) if path else "the input"
    try:
        if file.seekable() and (archive := _as_archive(file, path)):
            yield from _of_tree(archive, archive.names())
        elif path and name.lower() == _SAF_ITEM:
            folder = Folder(path.resolve().parent)
            yield _saf_item(folder, name, [each.name for each in path.parent.iterdir()])
        else:
            contents = contents_of(name, limits.read_whole(file, limits.RESPONSE_BYTES))
            yield InputFile(name, contents, tree=Folder(path.parent) if path else None)
    except UnreadableError as error:
        yield InputFile(name, problem=str(error))


def _as_archive(file: IO[bytes], path: Path | None) -> Archive | None:
    """A workbook is a zip too."""
    is_zip = file.read(4) in (b"PK\x03\x04", b"PK\x05\x06")
    archive = Archive(file, legible(str(path.resolve())) if path else "") if is_zip else None
    file.seek(0)
    is_document = archive and {"[Content_Types].xml", "mimetype"} & set(archive.names())
    return None if is_document else archive


def _of_folder(path: Path, left_out: Collection[Path]) -> Iterator[InputFile]:
    folder = Folder(path)
    try:
        names = [name for name in folder.names() if folder.path(name).resolve() not in left_out]
    except UnreadableError as error:
        yield InputFile(path.name, problem=str(error))
        return
    zips = [name for name in names if name.lower().endswith(".zip")]
    zips = [name for name in zips if folder.path(name).resolve().is_relative_to(path.resolve())]
    yield from _of_tree(folder, names, set(zips))
    items = _saf_folders(names)
    for name in zips:
        if posixpath.dirname(name) not in items:
            yield from input_files(folder.path(name))


def _of_tree(tree: Tree, names: list[str], zips: Collection[str] = ()) -> Iterator[InputFile]:
    items = _saf_folders(names)
    suffixes = (".xml", *(suffix for each in formats.FORMATS for suffix in each.suffixes))
    for name in names:
        folder, base = posixpath.split(name)
        try:
            if folder in items:
                if base.lower() == _SAF_ITEM:
                    yield _saf_item(tree, name, items[folder])
            elif name.lower().endswith(_THEIR_TEXTS):
                continue
            elif name.lower().endswith(suffixes):
                yield _of_member(tree, name)
            elif name.lower().endswith(".zip") and name not in zips:
                raise UnreadableError("a zip is not opened inside another, or through a link")
            elif name not in zips and not name.lower().endswith(_FULL_TEXTS):
                yield InputFile(name, is_passed_over=True)
        except UnreadableError as error:
            yield InputFile(name, problem=str(error))


def _of_member(tree: Tree, name: str) -> InputFile:
    data = tree.read(name, limits.RESPONSE_BYTES)
    try:
        return InputFile(name, contents_of(name, data), tree=tree)
    except UnreadableError:
        # A README or an article's source may well lie among the metadata.
        if name.lower().endswith((".txt", ".tex", ".html", ".htm")):
            return InputFile(name, is_passed_over=True)
        if _is_table_of_volumes(name, data):
            return InputFile(f"{name} (a table for --volumes?)", is_passed_over=True)
        raise


def _is_table_of_volumes(name: str, data: bytes) -> bool:
    try:
        return name.lower().endswith(rows.SUFFIXES) and bool(rows.read_volumes(name, data))
    except UnreadableError:
        return False


def _saf_folders(names: list[str]) -> dict[str, list[str]]:
    """Each item's folder, with its files."""
    split = [posixpath.split(name) for name in names]
    items: dict[str, list[str]] = {
        folder: [] for folder, base in split if base.lower() == _SAF_ITEM
    }
    for name, (folder, _) in zip(names, split, strict=True):
        if folder in items:
            items[folder].append(name)
    return items


def _saf_item(tree: Tree, name: str, files: list[str]) -> InputFile:
    bases = {posixpath.basename(each).lower(): each for each in sorted(files)}
    others = [bases[b] for b in bases if b.startswith("metadata_") and b.endswith(".xml")]
    sent = (tree.read(each, limits.RECORD_BYTES) for each in (name, *others))
    documents = [load(each, as_sent=True) for each in sent]
    listed = tree.read(bases["contents"], limits.RECORD_BYTES) if "contents" in bases else b""
    folder = posixpath.basename(posixpath.dirname(name))
    piece = saf.piece_of(folder, [each.root for each in documents], decode_text(listed).text)
    repairs = tuple(dict.fromkeys(repair for each in documents for repair in each.repairs))
    return InputFile(name, Contents([piece], repairs=repairs), tree=tree, is_saf_item=True)
