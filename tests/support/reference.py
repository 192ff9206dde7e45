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
    return "\n".join([INTRODUCTION, *sections(group, parent)])


def sections(group, parent):
    for name, command in getattr(group, "commands", {}).items():
        context = command.context_class(command, parent, name)
        if getattr(command, "invoke_without_command", True):
            yield f"## {context.command_path}\n\n```text\n{command.get_help(context)}\n```\n"
        yield from sections(command, context)


if __name__ == "__main__":
    print(reference(), end="")
