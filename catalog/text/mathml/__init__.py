"""MathML: the form that is stored, the form that each schema accepts, and its TeX."""

from catalog.text.mathml.forms import NAMESPACE, canonical, prefixed, tex_of

__all__ = ["NAMESPACE", "canonical", "prefixed", "tex_of"]
