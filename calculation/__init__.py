"""From a plant description and tables of readings to credits. No Django, no database, no files."""

__version__ = "1.0.0"
