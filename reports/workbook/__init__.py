"""A calculation as a workbook whose formulas run from the hourly values and dated samples up to the credits."""

from reports.workbook.sheets import write_workbook

__all__ = ["write_workbook"]
