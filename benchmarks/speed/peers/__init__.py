"""What a competent programmer would write in place of ldml, to be measured beside it."""
