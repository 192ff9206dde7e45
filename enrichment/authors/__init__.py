"""Who a byline names."""
