"""The form in which a person says which column of a table holds what."""

from collections.abc import Mapping
from typing import Any

from crispy_forms.layout import Div
from crispy_forms.layout import Layout as FormLayout
from django import forms
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _

from cpas.screening.columns import Column, Layout
from pages.forms import Form
from pages.wording import say
from records.tables import Table


class ColumnForm(Form):
    """A choice of header for each of `columns`, after the subclass's own fields."""

    def __init__(self, *args: Any, table: Table, columns: Mapping[str, Column], layout: Layout, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        own = list(self.fields)
        choices: list[tuple[str, Any]] = [("", _("Not in this file"))]
        for header in table.headers:
            sample = next(iter(table.text(header).drop_nulls().head(1)), "")
            choices.append((header, Truncator(f"{header} ({sample})" if sample else header).chars(60)))
        self.columns, self.before = columns, layout
        for field, column in columns.items():
            initial = layout.get(field, [""])[0]
            self.fields[field] = forms.ChoiceField(
                label=say(column.label), choices=choices, required=False, initial=initial
            )
        self.helper.layout = FormLayout(
            *own, Div(*(Div(field, css_class="col-sm-6") for field in columns), css_class="row")
        )

    @property
    def layout(self) -> Layout:
        """A field that was left alone keeps all the headers that were recognised for it."""
        chosen = {field: [header] if (header := self.cleaned_data[field]) else [] for field in self.columns}
        return {
            field: self.before[field] if its and its == self.before.get(field, [])[:1] else its
            for field, its in chosen.items()
        }
