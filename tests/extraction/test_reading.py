import io
import os
import shutil

import pytest
from PIL import Image

from catalog.errors import SettingsError, UnreadableError
from extraction import limits
from extraction.articles import Issue
from extraction.document import Document
from extraction.pages import Origin, unread_in
from extraction.reading import glyphs
from tests.support.pdfs import Typesetter, pdf_of, small_issue

needs_tesseract = pytest.mark.skipif(
    not shutil.which("tesseract") and not os.environ.get("CI"), reason="Tesseract is not installed"
)
TITLE = "On the growth of entire functions"


@pytest.fixture
def scans(tmp_path):
    """A folder with the picture of one page."""
    paper = Typesetter().header(TITLE, "B. Y. Levin").text(1).save(tmp_path / "typed.pdf")
    (folder := tmp_path / "scans").mkdir()
    with Document(paper) as document:
        (folder / "page-1.jpg").write_bytes(document.picture(1, 1600))
    return folder


@pytest.mark.parametrize(
    ("spans", "expected"),
    [
        (
            [("F1", "ÓÄÊ 517. Òåîðåìà î ââåä¼ííûõ \x16 ðÿäàõ")],
            "УДК 517. Теорема о введённых — рядах",
        ),
        ([("F1", "Òåîðåìà Ïóàíêàðå"), ("F2", " théorème")], "Теорема Пуанкаре théorème"),
        ([("F1", "Le théorème à démontrer")], "Le théorème à démontrer"),
        ([("wncyr10", "Teorema Qebyxeva")], "Теорема Чебышева"),
        ([("F1", "e\x1ecient")], "efficient"),
    ],
)
def test_broken_letters_are_mended_and_sound_ones_kept(spans, expected):
    assert "".join(glyphs.recoded(spans)) == expected


def test_accents_ligatures_and_spaced_words_are_joined():
    assert glyphs.tidied("Erd˝os and Poincar´e, ﬁnite Т е о р е м а 1") == (
        "Erdős and Poincaré, finite Теорема 1"
    )


def test_lines_have_their_type_and_superscripts(tmp_path):
    paper = Typesetter().header(TITLE, "B. Levin^{1}").save(tmp_path / "a.pdf")
    with Document(paper) as document:
        title, byline = document.pages(None)[0].lines
    assert (title.text, title.size, title.is_bold) == (TITLE, 13, True)
    assert (byline.marked, byline.is_bold) == ("B. Levin\x021\x03", False)


def test_size_that_comes_from_the_matrix_counts(tmp_path):
    (tmp_path / "a.pdf").write_bytes(pdf_of([b"BT /F0 1 Tf 14 0 0 14 50 500 Tm (On primes) Tj ET"]))
    with Document(tmp_path / "a.pdf") as document:
        assert document.pages(None)[0].lines[0].size == 14


@needs_tesseract
def test_folder_of_images_is_recognised_and_its_fields_are_in_doubt(scans):
    with Document(scans) as document:
        pages = document.pages("eng")
    [found] = Issue(pages).articles()
    assert (pages[0].origin, found.record.title) == (Origin.OCR, TITLE)
    assert {"titles", "contributors"} <= set(found.doubts)


@needs_tesseract
def test_model_that_is_not_installed_is_named(scans):
    with Document(scans) as document, pytest.raises(SettingsError, match='no model "orus2"'):
        document.pages("eng+orus2")


def test_without_tesseract_the_pages_that_need_it_are_named(scans, monkeypatch):
    for name in ("page-2.jpg", "page-10.jpg"):
        shutil.copy(scans / "page-1.jpg", scans / name)
    (scans / "page-3.png").write_bytes(b"half an image")
    monkeypatch.setenv("PATH", str(scans))
    with Document(scans) as document:
        needing, damaged = unread_in(document.pages())
    assert needing.startswith("pages 1-2, 4 were not read: OCR is needed there. Install Tesseract")
    assert damaged.startswith("page 3 was not read: page-3.png is not a whole image")


def test_glyphs_numbered_in_the_order_of_their_use_are_garbage():
    assert glyphs.is_garbage("\x02\x03\x04\x03\x05 \x05\x06\x05\x07 ab")
    assert glyphs.is_garbage("Пpeдлaгaeтcя мeтoд пocтpoeния " * 20)
    assert not glyphs.is_garbage("Предлагается метод построения for a finite automaton " * 20)


def test_same_pages_are_cut_to_the_same_bytes(tmp_path):
    with Document(small_issue(tmp_path / "issue.pdf")) as document:
        document.cut(3, 4, tmp_path / "a.pdf")
        document.cut(3, 4, tmp_path / "b.pdf")
        assert Image.open(io.BytesIO(document.picture(2, 595))).size == (420, 595)
    assert (tmp_path / "a.pdf").read_bytes() == (tmp_path / "b.pdf").read_bytes()
    assert b"D:19700101" in (tmp_path / "a.pdf").read_bytes()
    with Document(tmp_path / "a.pdf") as document:
        assert document.count == 2


LOCKED = b"/ID[<00><00>]/Encrypt<</Filter/Standard/V 1/R 2/P -4/O<%b>/U<%b>>>" % (
    b"1" * 64,
    b"2" * 64,
)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (pdf_of([b""], LOCKED), "it is encrypted"),
        (pdf_of([b""])[:60], "it is damaged, or is not a PDF"),
        (b"", "it is damaged, or is not a PDF"),
        (pdf_of([b""] * 5001), "more than the limit of 5,000 pages"),
    ],
    ids=["encrypted", "cut off", "empty", "long"],
)
def test_file_that_cannot_be_read_is_refused_with_the_cause(tmp_path, content, cause):
    (tmp_path / "a.pdf").write_bytes(content)
    with pytest.raises(UnreadableError, match=cause):
        Document(tmp_path / "a.pdf")


def test_file_past_the_limit_is_refused_unopened(tmp_path):
    with (tmp_path / "a.pdf").open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    with pytest.raises(UnreadableError, match="larger than the limit of 2048 MB"):
        Document(tmp_path / "a.pdf")


def test_pages_that_take_too_long_are_ended_and_the_file_is_given_up(tmp_path, monkeypatch):
    (tmp_path / "a.pdf").write_bytes(pdf_of([b"BT /F0 9 Tf 9 9 Td (prime) Tj ET " * 20_000] * 4))
    with Document(tmp_path / "a.pdf") as document:
        monkeypatch.setattr(limits, "SECONDS_FOR_A_PAGE", 0)
        with pytest.raises(
            UnreadableError, match=r"3 pages are past a limit.*longer than the limit"
        ):
            document.pages(None)
