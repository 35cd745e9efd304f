"""Tables as people and loggers save them. No Django."""

from records.tables.readings import read_readings
from records.tables.table import Table, read_table

__all__ = ["Table", "read_readings", "read_table"]
