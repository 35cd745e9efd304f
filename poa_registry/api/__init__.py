"""The HTTP API. Each operation names its roles as a page does, and the same middleware applies them."""
