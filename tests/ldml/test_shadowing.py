import os
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from ldml import shadowing

ROOT = Path(shadowing.__file__).parents[1]
SCRIPT = "from ldml import convert"


def python(*arguments, script=SCRIPT, path=ROOT):
    Path("script.py").write_text(script)
    command, environment = [sys.executable, *arguments], os.environ | {"PYTHONPATH": str(path)}
    return subprocess.run(command, capture_output=True, text=True, env=environment)


def create(name, text=""):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(text)


def test_every_package_is_watched_and_documented():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    packages = project["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]
    assert {"ldml", *shadowing.PACKAGES} == set(packages)
    assert [
        n for n in packages if f"`{n}`" not in (ROOT / "docs/python.md").read_text("utf-8")
    ] == []


@pytest.mark.parametrize(
    ("file", "name"), [("catalog.py", "catalog.py"), ("migrations/__init__.py", "migrations")]
)
def test_module_that_hides_ours_is_named_and_not_run(folder, file, name):
    create(file, "print('ran')")
    said = (
        f'{folder / name} hides ldml\'s package "{Path(name).stem}". Rename or move what hides it.'
    )
    script, command = python("script.py"), python("-m", "ldml", "--help")
    assert (script.stdout, script.stderr.splitlines()[-1]) == ("", f"ImportError: {said}")
    assert (command.returncode, command.stderr) == (1, f"{said}\n")


def test_all_are_named_at_once_even_if_already_imported(folder):
    create("portal.py")
    create("exports.py")
    said = python("script.py", script="import portal, ldml").stderr
    assert "portal.py hides" in said
    assert "exports.py hides" in said


def test_plain_folder_hides_nothing(folder):
    create("exports/saf.zip")
    create("catalog/notes.py")
    assert [python(*each).stderr for each in (["script.py"], ["-m", "ldml", "--help"])] == ["", ""]


def test_plain_folder_that_was_imported_in_the_place_of_ours_is_named(folder):
    create("exports/saf.zip")
    script = f"import sys, exports; sys.path.insert(1, {str(ROOT)!r}); import ldml"
    assert f"{folder / 'exports'} hides" in python("-S", "script.py", script=script, path="").stderr


def test_link_to_our_own_package_hides_nothing(folder):
    Path("catalog").symlink_to(ROOT / "catalog")
    assert python("script.py").stderr == ""
