"""Moved to catalog.link."""

from catalog.link import Candidate, Status, Verdict

__all__ = ["Candidate", "Status", "Verdict"]
