"""What a record is found by, and what a query asks for. The engines see only finished terms."""
