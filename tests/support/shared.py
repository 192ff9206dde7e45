"""The reference data beside the checkout. Tests that need it skip without it."""

import functools
import importlib.util
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[3] / "shared"
CORPUS = SHARED / "corpus"

needs_shared = pytest.mark.skipif(not CORPUS.is_dir(), reason="no reference data in ../shared")


@functools.cache
def _validator():
    spec = importlib.util.spec_from_file_location("validate", SHARED / "schemas" / "validate.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def schema_errors(xml):
    """What the official schemas find wrong with a response or a bare payload."""
    return _validator().errors(xml)
