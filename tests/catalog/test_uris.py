import re
from urllib.parse import unquote

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from catalog.uris import SET_SPEC, as_local_identifier, as_set_spec, as_uri

ANY_URI = etree.XMLSchema(
    etree.fromstring(
        '<schema xmlns="http://www.w3.org/2001/XMLSchema">'
        '<element name="u" type="anyURI"/></schema>'
    )
)
awkward = st.lists(st.sampled_from([*"a1:/%#?[]@ \\é.", "http://", "%41"])).map("".join) | st.text()


@given(awkward)
def test_any_text_becomes_a_valid_uri(text):
    element = etree.Element("u")
    element.text = as_uri(text)
    assert ANY_URI.validate(element)


@pytest.mark.parametrize("uri", ["oai:localhost:2062/31", "http://[::1]:80/oai?a=b", "sm274"])
def test_a_uri_is_left_as_it_is(uri):
    assert as_uri(uri) == uri


@given(awkward)
def test_local_identifier_is_legal_and_reversible(text):
    local = as_local_identifier(text)
    assert re.fullmatch(r"[a-zA-Z0-9\-_.!~*'();/?:@&=+$,%]*", local)
    assert unquote(local) == text


@given(awkward)
def test_any_text_becomes_a_legal_set_spec(text):
    assert SET_SPEC.fullmatch(as_set_spec(text))
