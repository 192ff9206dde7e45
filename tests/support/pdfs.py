"""Writes small PDFs. Cyrillic gets the codes of CP1251 in a Latin font, as TeX often leaves it."""

import textwrap
import zlib

WIDTH, HEIGHT, MARGIN = 420, 595, 50
_FONTS = {"": "Times-Roman", "bold": "Times-Bold", "italic": "Times-Italic"}
ENGLISH = (
    "We consider a bounded domain with a smooth boundary, and show that every solution of the "
    "problem is unique there. The proof rests on the principle of the maximum, and on an estimate "
    "of the kernel that holds for all small values of the parameter. "
)
RUSSIAN = (
    "Рассмотрим ограниченную область с гладкой границей и покажем, что всякое решение этой задачи "
    "единственно. Доказательство основано на принципе максимума и на оценке ядра, которая верна "
    "при всех малых значениях параметра. "
)


class Typesetter:
    """With `first_number`, each page bears its number at the foot, and `head` at the top."""

    def __init__(self, first_number=None, head=""):
        self.pages, self._first_number, self._head = [], first_number, head
        self.new_page()

    def new_page(self):
        self.pages.append([])
        self._y = 70
        if self._head:
            self.put(self._head, MARGIN, 40, size=8)
        if self._first_number:
            self.put(str(self._first_number + len(self.pages) - 1), WIDTH / 2, HEIGHT - 30)
        return self

    def put(self, text, x, y, size=10, font=""):
        """`^{1}` is a superscript."""
        shown = []
        for at, part in enumerate(text.replace("}", "^{").split("^{")):
            scale, rise = (0.7, size / 3) if at % 2 else (1, 0)
            encoded = part.encode("cp1252" if part.isascii() or "é" in part else "cp1251").hex()
            shown.append(f"/F{list(_FONTS).index(font)} {size * scale} Tf {rise} Ts <{encoded}> Tj")
        self.pages[-1].append(f"BT {x} {HEIGHT - y} Td {' '.join(shown)} ET")
        return self

    def line(self, text, size=10, font="", *, indent=0, centred=False, before=0):
        if self._y + before > HEIGHT - 70:
            self.new_page()
        self._y += before + size * 1.25
        x = (WIDTH - len(text) * size * 0.5) / 2 if centred else MARGIN + indent
        return self.put(text, x, self._y, size, font)

    def paragraph(self, text, size=10, font="", *, before=0, hanging=False):
        width = round((WIDTH - 2 * MARGIN) / size / (0.42 if text.isascii() else 0.5))
        for at, line in enumerate(textwrap.wrap(text, width, break_on_hyphens=False)):
            indent = 12 * (bool(at) == hanging)
            self.line(line, size, font, indent=indent, before=0 if at else before)
        return self

    def header(self, title, authors="", *places, above=""):
        if above:
            self.line(above, 9, before=24)
        for at, line in enumerate(textwrap.wrap(title, 42)):
            self.line(line, 13, "bold", centred=True, before=0 if at else 10 if above else 26)
        if authors:
            self.line(authors, centred=True, before=6)
        for place in places:
            self.line(place, 9, "italic", centred=True)
        return self

    def text(self, paragraphs=3, words=ENGLISH):
        for at in range(paragraphs):
            self.paragraph(words * 2, before=0 if at else 12)
        return self

    def references(self, *entries, heading="References"):
        self.line(heading, 10, "bold", centred=True, before=10)
        for entry in entries:
            self.paragraph(entry, 9, hanging=True)
        return self

    def save(self, path):
        path.write_bytes(pdf_of("\n".join(page).encode() for page in self.pages))
        return path


def pdf_of(contents, trailer=b""):
    """Of each page's operators."""
    fonts = "".join(
        f"/F{at}<</Type/Font/Subtype/Type1/BaseFont/{name}/Encoding/WinAnsiEncoding>>"
        for at, name in enumerate(_FONTS.values())
    )
    objects = [b"<</Type/Catalog/Pages 2 0 R>>", b"", f"<</Font<<{fonts}>>>>".encode()]
    for packed in map(zlib.compress, contents):
        page = f"/Type/Page/Parent 2 0 R/MediaBox[0 0 {WIDTH} {HEIGHT}]/Resources 3 0 R"
        objects.append(f"<<{page}/Contents {len(objects) + 2} 0 R>>".encode())
        objects.append(
            b"<</Length %d/Filter/FlateDecode>>stream\n%b\nendstream" % (len(packed), packed)
        )
    kids = [f"{number} 0 R" for number in range(4, len(objects), 2)]
    objects[1] = f"<</Type/Pages/Count {len(kids)}/Kids[{' '.join(kids)}]>>".encode()
    data, table = bytearray(b"%PDF-1.4\n"), b"0000000000 65535 f \n"
    for number, body in enumerate(objects, 1):
        table += b"%010d 00000 n \n" % len(data)
        data += b"%d 0 obj\n%b\nendobj\n" % (number, body)
    size = len(objects) + 1
    end = b"trailer<</Size %d/Root 1 0 R%b>>\nstartxref\n%d\n%%%%EOF\n" % (size, trailer, len(data))
    return bytes(data) + b"xref\n0 %d\n%b%b" % (size, table, end)


def small_issue(path):
    """A cover, and three articles on pages 2-3, 3-4 and 5. They are printed as 11 to 14."""
    issue = Typesetter(10)
    issue.line("Notes on Analysis", 24, "bold", centred=True, before=100)
    issue.line("Kazan 1926", centred=True, before=200).new_page()
    issue.header(
        "On the density of primes in a class of substitutions",
        "N. G. Chebotarev^{1}, D. A. Grave^{2}",
        "^{1}Kazan University, Kazan",
        "^{2}Kiev University, Kiev",
        above="UDC 511.3",
    )
    issue.paragraph(f"Abstract. {ENGLISH}", 9, before=10)
    issue.paragraph("Keywords: prime ideal, density, Galois group.", 9).text(6)
    issue.references(
        "[1] G. Frobenius, Ueber Beziehungen zwischen den Primidealen eines algebraischen Koerpers "
        "und den Substitutionen seiner Gruppe, Berl. Ber. (1896), 689-703.",
        "[2] E. Landau, Handbuch der Lehre von der Verteilung der Primzahlen, Teubner, 1909.",
    )
    issue.header("Об устойчивости движения", "Н. Г. Четаев", "Казанский университет")
    issue.text(5, RUSSIAN).new_page()
    issue.header("A remark on tensor spaces", "P. A. Shirokov", "Kazan University").text(2)
    return issue.save(path)
