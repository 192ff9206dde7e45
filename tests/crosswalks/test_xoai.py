from lxml import etree

from catalog.record import Date, Identifier, Link, LinkKind, Role, Text
from crosswalks import xoai

ROOT = etree.fromstring(f"""<metadata xmlns="{xoai.NAMESPACE}">
<element name="dc">
  <element name="title">
    <element name="cs_CZ"><field name="value">O okruzích</field></element>
    <element name="translated">
      <element name="en_US"><field name="value">On rings</field></element>
    </element>
  </element>
  <element name="date"><element name="issued">
    <element name="none"><field name="value">2019</field></element>
  </element></element>
  <element name="description"><element name="provenance">
    <element name="en"><field name="value">Submitted by person@example.org</field></element>
  </element></element>
</element>
<element name="bundles">
  <element name="bundle"><field name="name">LICENSE</field><element name="bitstreams">
    <element name="bitstream"><field name="url">https://example.org/license.txt</field></element>
  </element></element>
  <element name="bundle"><field name="name">ORIGINAL</field><element name="bitstreams">
    <element name="bitstream">
      <field name="format">application/pdf</field>
      <field name="url"> https://example.org/1.pdf </field>
    </element>
  </element></element>
</element>
<element name="others"><field name="handle">20.500.1/7</field></element>
<element name="repository"><field name="mail">admin@example.org</field></element>
</metadata>""")


def test_nesting_gives_qualifier_and_language():
    assert xoai.recognises(ROOT)
    record = xoai.read(ROOT)
    assert record.titles == (Text("O okruzích", "cs"), Text("On rings", "en", Role.TRANSLATION))
    assert record.published == Date(2019)


def test_files_and_handle_are_read_and_housekeeping_is_not():
    record = xoai.read(ROOT)
    assert record.links == (
        Link("https://example.org/1.pdf", LinkKind.FULL_TEXT, "application/pdf"),
    )
    assert (record.identifiers, record.extras) == ((Identifier("handle", "20.500.1/7"),), ())
