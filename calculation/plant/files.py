"""An item of a plant's `files`: where the table is, what its columns mean, and what the reader should not guess."""

from typing import Any, Literal

from pydantic import field_validator, model_validator

from calculation.messages import gettext_noop as _
from calculation.plant.fields import Model, asked


class FileSpec(Model):
    path: str = asked(_("File"), min_length=1)
    time: list[str] = asked(_("Date and time columns"), [])
    columns: dict[str, str] = asked(_("Which column is which channel"), {})
    correction: bool = asked(_("This file corrects earlier readings"), False)
    stamps: Literal["start", "end"] = asked(
        _("A row's time marks"), "start", choices={"start": _("The start of its step"), "end": _("The end of its step")}
    )
    step_minutes: float | None = asked(_("Minutes that each row covers"), None, ge=0.01, le=527_040)
    sheet: str | None = asked(_("Sheet"), None)
    header_row: int | None = asked(_("Header row"), None, ge=1)
    encoding: str | None = asked(_("Text encoding"), None)
    separator: str | None = asked(_("Column separator"), None)
    decimal: Literal[".", ","] | None = asked(
        _("Decimal mark"), None, choices={".": _("Point (1,234.5)"), ",": _("Comma (1.234,5)")}
    )
    date_order: Literal["dmy", "mdy", "ymd"] | None = asked(
        _("Date order"),
        None,
        choices={"dmy": _("Day, month, year"), "mdy": _("Month, day, year"), "ymd": _("Year, month, day")},
    )
    tag_column: str | None = asked(_("Column that names the tag"), None)
    value_column: str | None = asked(_("Column that holds the value"), None)
    year: int | None = asked(_("Year of dates that have none"), None, ge=1970, le=2099)
    missing: list[str] = asked(_("More words for no reading"), [])
    skip_undated: bool = asked(_("Leave out rows whose time cannot be read"), False)

    @field_validator("missing", mode="before")
    @classmethod
    def accept_one_word(cls, given: Any) -> Any:
        return [given] if isinstance(given, str) else given

    @model_validator(mode="before")
    @classmethod
    def accept_short_forms(cls, given: Any) -> Any:
        if isinstance(given, dict) and isinstance(given.get("time"), str):
            return given | {"time": [given["time"]]}
        return {"path": given} if isinstance(given, str) else given
