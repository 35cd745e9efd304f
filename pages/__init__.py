"""Parts that every page shares: forms, lists, charts, numbers and PDF rendering."""
