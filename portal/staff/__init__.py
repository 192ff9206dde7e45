"""The pages under /staff/."""
