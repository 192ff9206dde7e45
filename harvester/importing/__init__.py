"""Local files, folders and zips, brought in as a collection."""
