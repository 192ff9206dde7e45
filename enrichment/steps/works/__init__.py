"""Which records are one work, its translations and parts, and what they cite."""
