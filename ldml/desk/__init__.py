"""What the staff pages ask of the library."""
