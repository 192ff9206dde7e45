"""Dublin Core in any dialect: a reader lists its `Field`s, and `to_record` maps them."""

from crosswalks.dublin_core.fields import Field, field_of
from crosswalks.dublin_core.mapping import to_record

__all__ = ["Field", "field_of", "to_record"]
