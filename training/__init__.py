"""Makes the models that the packages ship. It is not installed with them."""
