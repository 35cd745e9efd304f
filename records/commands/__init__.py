"""Commands that run without Django or a database."""
