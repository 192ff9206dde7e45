"""People's changes: corrections of records, and decisions on links."""
