"""The Record model, text handling and the store."""
