"""Issues in PDF that curators upload, proofread and publish. Until then they make no record."""
