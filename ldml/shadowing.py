"""Our packages have everyday names, so a user's own module may be found in the place of one."""

import sys
from importlib.util import find_spec
from pathlib import Path

PACKAGES = (
    *("catalog", "crosswalks", "curation", "enrichment", "exports", "extraction"),
    *("harvester", "migrations", "portal", "provider", "publishing"),
)


def refuse_hidden_packages() -> None:
    """Imports nothing, so none of the user's code runs."""
    hidden = [
        f'{place} hides ldml\'s package "{name}".' for name in PACKAGES if (place := _hiding(name))
    ]
    if not hidden:
        return
    message = f"{' '.join(hidden)} Rename or move what hides {'them' if hidden[1:] else 'it'}."
    # While `python -m` looks for its module, only orig_argv has that module's name.
    is_command = sys.argv[:1] == ["-m"] and sys.orig_argv[-len(sys.argv)] in ("ldml", "-mldml")
    if is_command or Path(*sys.argv[:1]).name == "ldml":
        sys.exit(message)
    raise ImportError(message)


def _hiding(name: str) -> str:
    """What `import name` would give, unless that is ours."""
    try:
        spec = find_spec(name)
    except ValueError:
        return repr(sys.modules[name])
    if spec is None:
        return ""
    place = next(iter(spec.submodule_search_locations or ()), None) or spec.origin or name
    ours = Path(__file__).parent.with_name(name)
    return "" if Path(place) == ours or Path(place).resolve() == ours.resolve() else place
