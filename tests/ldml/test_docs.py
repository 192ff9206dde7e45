import re
from pathlib import Path

import ldml
from harvester.source import Source, presets
from ldml.settings import EnrichmentSettings, RepositorySettings, Settings, WikidataSettings
from tests.support.reference import reference

ROOT = Path(__file__).resolve().parents[2]


def page(name):
    return (ROOT / "docs" / name).read_text("utf-8")


def test_command_reference_is_current():
    assert page("commands.md") == reference(), 'Run "make docs".'


def test_every_setting_and_preset_is_documented():
    kinds = (RepositorySettings, Source, WikidataSettings, EnrichmentSettings)
    keys = {"database_url", *(key for kind in kinds for key in kind.__struct_fields__)} - {"site"}
    assert [key for key in keys if f"`{key}`" not in page("settings.md")] == []
    assert [key for key in Settings.__struct_fields__ if key not in page("settings.md")] == []
    assert [name for name in presets() if f"`{name}`" not in page("sources.md")] == []


def test_every_public_name_exists_and_is_documented():
    methods = [name for name in vars(ldml.Library) if not name.startswith("_")]
    names = [getattr(ldml, name).__name__ for name in ldml.__all__]
    assert [name for name in names + methods if name not in page("python.md")] == []


def test_links_lead_somewhere_and_every_page_is_linked():
    pages = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
    targets = {
        (path.parent / target).resolve()
        for path in pages
        for target in re.findall(r"\]\((?!http)([^)#]+)", path.read_text("utf-8"))
    }
    assert [target for target in targets if not target.exists()] == []
    assert set(pages[1:]) <= targets
