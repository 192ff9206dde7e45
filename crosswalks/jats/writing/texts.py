"""Titles, abstracts, keywords and rights, with their formulas in a `version` of MathML."""

import functools
import re
from itertools import groupby, takewhile

from catalog.record import Formula, Identifier, Role, Text
from catalog.text import mathml, tex
from catalog.text.characters import PARAGRAPH_BREAK
from catalog.text.languages import OLD_RUSSIAN
from catalog.text.mathml.grammar import Version
from catalog.text.mixed_text import tex_formula
from catalog.xml.markup import escape, language
from crosswalks.jats.writing.tags import attribute, href, leaf, use, wrap

_COPYRIGHT = re.compile(r"©|\(c\)|copyright", re.IGNORECASE)


def inline(text: Text, version: Version) -> str:
    """The text as mixed content."""
    if not tex.may_hold_formula(text.value):
        return escape(text.value)
    return _mixed(text.value, text.formulas, version, "inline-formula")


def marks(text: Text, implied: Role = Role.ORIGINAL) -> str:
    """The attributes for the text's language, its origin, and a role that is not implied."""
    if text.role is implied and not text.origin:
        return language(text.lang)
    return language(text.lang) + use(text.origin, "" if text.role is implied else text.role)


def text_element(name: str, text: Text, version: Version, implied: Role = Role.ORIGINAL) -> str:
    return wrap(name, inline(text, version), marks(text, implied))


def added_title(content: str, origin: str) -> str:
    """The content of an `article-title`, which has no `specific-use` of its own."""
    if not origin:
        return content
    return wrap("named-content", content, ' content-type="title"' + use(origin))


def title_group(titles: tuple[Text, ...], version: Version) -> str:
    main, subtitles, translations, others = "", "", "", ""
    for title in titles:
        if title.role is Role.ORIGINAL and not main:
            main = _article_title(title, version)
        elif title.role is Role.TRANSLATION:
            translations += _translated_title(title, version)
        elif title.role is Role.SUBTITLE:
            subtitles += text_element("subtitle", title, version, title.role)
        else:
            others += _alt_title(title, version)
    content = (main or "<article-title/>") + subtitles + translations + others
    return wrap("title-group", content) if titles else ""


def journal_title_group(titles: tuple[Text, ...], version: Version) -> str:
    full, subtitles, translations, short = "", "", "", ""
    for title in titles:
        if title.role is Role.SUBTITLE:
            subtitles += text_element("journal-subtitle", title, version, title.role)
        elif title.role is Role.TRANSLATION:
            translations += _translated_title(title, version)
        elif title.role is Role.ABBREVIATION:
            short += text_element("abbrev-journal-title", title, version, title.role)
        else:
            full += text_element("journal-title", title, version)
    return wrap("journal-title-group", full + subtitles + translations + short)


def abstracts(texts: tuple[Text, ...], version: Version) -> str:
    own, translated = "", ""
    for text in texts:
        paragraphs = ""
        for paragraph in text.value.split(PARAGRAPH_BREAK):
            paragraphs += wrap("p", _mixed(paragraph, text.formulas, version, "disp-formula"))
        if text.role is Role.TRANSLATION:
            translated += wrap("trans-abstract", paragraphs, marks(text, text.role))
        else:
            own += wrap("abstract", paragraphs, marks(text))
    return own + translated


def keyword_groups(keywords: tuple[Text, ...], version: Version) -> str:
    return "".join(
        wrap("kwd-group", "".join([wrap("kwd", inline(text, version)) for text in run]), shared)
        for shared, run in groupby(keywords, marks)
    )


def classification_groups(codes: tuple[Identifier, ...]) -> str:
    return "".join(
        wrap("kwd-group", "".join([leaf("kwd", code.value) for code in run]), shared)
        for shared, run in groupby(codes, _classification_attributes)
    )


def permissions(rights: tuple[Text, ...], version: Version) -> str:
    """Statements of copyright must precede licences, so a later one is written as a licence."""
    if not rights:
        return ""
    statements = list(takewhile(lambda text: _COPYRIGHT.match(text.value), rights))
    content = [text_element("copyright-statement", text, version) for text in statements]
    for text in rights[len(statements) :]:
        address = "" if " " in text.value else href(text.value)
        content += [
            wrap("license", wrap("license-p", inline(text, version)), marks(text) + address)
        ]
    return wrap("permissions", "".join(content))


def _classification_attributes(code: Identifier) -> str:
    return attribute("kwd-group-type", code.scheme) + use(code.origin)


def _article_title(title: Text, version: Version) -> str:
    content = added_title(inline(title, version), title.origin)
    return f"<article-title{language(title.lang)}>{content}</article-title>"


def _translated_title(title: Text, version: Version) -> str:
    content = wrap("trans-title", inline(title, version), use(title.origin))
    return wrap("trans-title-group", content, language(title.lang))


def _alt_title(title: Text, version: Version) -> str:
    is_old = title.role is Role.VARIANT and title.lang == OLD_RUSSIAN
    kind = attribute("alt-title-type", "original-spelling" if is_old else title.role)
    return wrap("alt-title", inline(title, version), kind + marks(title, title.role))


def _mixed(value: str, formulas: tuple[Formula, ...], version: Version, display: str) -> str:
    """`display` is the element for a displayed formula: only a paragraph takes `disp-formula`."""
    if not tex.may_hold_formula(value):
        return escape(value)
    known = {formula.tex: formula for formula in formulas}
    return "".join(
        _formula(text, known.get(text), version, display) if is_formula else escape(text)
        for text, is_formula in tex.split(value)
    )


@functools.lru_cache(maxsize=4096)
def _formula(spelling: str, known: Formula | None, version: Version, display: str) -> str:
    name = display if tex.is_display(spelling) else "inline-formula"
    math = mathml.prefixed(known.mathml, version) if known else ""
    if known and math and known.tex_is_derived:
        return wrap(name, math)
    # Delimiters are written only where the element does not imply them.
    source = tex.body_of(spelling)
    if tex_formula(source, name == "disp-formula") != spelling:
        source = spelling
    content = leaf("tex-math", source)
    return wrap(name, wrap("alternatives", content + math) if math else content)
