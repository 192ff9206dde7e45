"""The registries that records are linked to."""
