import hashlib

import zstandard

from catalog.compressed import BOILERPLATE, zstd

XML = b'<oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/"><dc:title>Tori'


def test_dictionary_that_stored_values_point_into_has_not_changed():
    assert (
        hashlib.sha256(BOILERPLATE).hexdigest()
        == "780a018518fffd7d8b09ea6b5bb7fbae82ece7962bf4ca6fb2e302e09de494c1"
    )


def test_value_that_the_migration_compressed_with_no_dictionary_is_read():
    assert zstd.decompress(zstandard.compress(XML)) == XML


def test_shared_markup_takes_next_to_no_room():
    assert len(zstd.compress(XML)) < len(zstandard.compress(XML)) / 2
