import re
from collections import defaultdict
from pathlib import Path

from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po

import portal
from portal.languages import catalog_of

FOLDER = Path(portal.__file__).parent
PLACEHOLDER = re.compile(r"%\(\w+\)")


def listed(value):
    return [value] if isinstance(value, str) else list(value)


def test_the_russian_catalog_has_exactly_the_messages_in_use():
    methods = [("**.py", "python"), ("**.html", "jinja2.ext:babel_extract")]
    options = {"**.html": {"trimmed": "true", "silent": "false"}}
    used = {listed(each[2])[0] for each in extract_from_dir(FOLDER, methods, options)}
    assert used == {listed(message.id)[0] for message in catalog_of("ru") if message.id}


def test_each_translation_is_complete_and_keeps_its_placeholders():
    for message in filter(lambda each: each.id, catalog_of("ru")):
        forms = listed(message.string)
        assert len(forms) == (3 if message.pluralizable else 1), message.id
        wanted = set(PLACEHOLDER.findall(listed(message.id)[-1]))
        assert all(form and set(PLACEHOLDER.findall(form)) == wanted for form in forms), message.id


def test_no_message_is_translated_in_two_files():
    files = defaultdict(list)
    for path in (FOLDER / "translations" / "ru").iterdir():
        with path.open("rb") as stream:
            for message in filter(lambda each: each.id, read_po(stream, "ru")):
                files[listed(message.id)[0]].append(path.name)
    assert {message: names for message, names in files.items() if len(names) > 1} == {}
