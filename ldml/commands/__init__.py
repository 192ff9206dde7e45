"""The commands, grouped by what the operator is doing."""
