"""`ldml report`: how complete the records are."""
