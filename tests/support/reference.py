"""Prints docs/commands.md from the commands' own help. "make docs" saves it."""

from typer.main import get_command

from ldml.cli import app

INTRODUCTION = """\
# Commands

Results go to standard output; progress and messages go to standard error. The exit status is 0
when the work is complete (records set aside are reported, not fatal), 1 when it failed or is
incomplete, and 2 for wrong usage or settings. Ctrl-C loses nothing.

`make docs` writes this page from the commands' help.
"""


def reference():
    group = get_command(app)
    parent = group.context_class(group, info_name="ldml", terminal_width=96)
    sections = [INTRODUCTION]
    for name, command in group.commands.items():
        text = command.get_help(command.context_class(command, parent, name))
        sections.append(f"## ldml {name}\n\n```text\n{text}\n```\n")
    return "\n".join(sections)


if __name__ == "__main__":
    print(reference(), end="")
