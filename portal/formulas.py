"""A text as HTML."""

from markupsafe import Markup, escape

from catalog.record import Text


def rich(text: Text | str) -> Markup:
    return escape(text if isinstance(text, str) else text.value)
