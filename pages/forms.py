"""The base of every form, and the two ways in which a view carries out what a person asked."""

from collections.abc import Callable
from typing import Any, TypeVar

from crispy_forms.helper import FormHelper
from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from calculation.messages import InputError
from pages.decimals import take_decimal_commas
from pages.wording import say

F = TypeVar("F", bound=forms.BaseForm)


class Crispy(forms.BaseForm):
    """Native date pickers, short text areas and a crispy helper. The page supplies the form tag and buttons."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.helper = FormHelper()
        self.helper.form_tag = False
        self.helper.disable_csrf = True
        for field in self.fields.values():
            widget = field.widget
            if isinstance(widget, forms.DateInput):
                widget.input_type, widget.format = "date", "%Y-%m-%d"
            elif isinstance(widget, forms.DateTimeInput):
                widget.input_type, widget.format = "datetime-local", "%Y-%m-%dT%H:%M"
            elif isinstance(widget, forms.Textarea) and widget.attrs["rows"] == "10":
                widget.attrs["rows"] = 3

    def __getitem__(self, name: str) -> forms.BoundField:
        """Here, as many forms add fields after `__init__`."""
        bound = super().__getitem__(name)
        take_decimal_commas(bound)
        return bound


class Form(Crispy, forms.Form):
    pass


class ModelForm(Crispy, forms.ModelForm):
    pass


class ReasonForm(Form):
    reason = forms.CharField(label=_("Reason"), widget=forms.Textarea, max_length=2000)


def bind(request: HttpRequest, form_class: type[F], **kwargs: Any) -> F:
    return form_class(request.POST, request.FILES, **kwargs) if request.method == "POST" else form_class(**kwargs)


def refusals(error: InputError | ValidationError) -> list[str]:
    return [say(problem) for problem in error.problems] if isinstance(error, InputError) else error.messages


def form_page(
    request: HttpRequest,
    form: F,
    act: Callable[[F], Any],
    *,
    title: StrOrPromise,
    back: str,
    done: StrOrPromise = "",
    submit: StrOrPromise = "",
    intro: StrOrPromise = "",
    template: str = "pages/form.html",
    **context: Any,
) -> HttpResponse:
    """Show a form; once it is valid, `act` on it and go to the address that `act` returns, or else `back`.

    A ValidationError or InputError from `act` is shown on the form, with everything that was typed.
    """
    if form.is_bound and form.is_valid():
        try:
            outcome = act(form)
        except (InputError, ValidationError) as error:
            if isinstance(error, ValidationError) and set(getattr(error, "error_dict", [None])) <= set(form.fields):
                form.add_error(None, error)
            else:
                form.add_error(None, ValidationError(refusals(error)))
        else:
            return _onwards(request, outcome, back, done)
    page = {"form": form, "title": title, "back": back, "submit": submit or _("Save"), "intro": intro}
    return render(request, template, page | context)


def action(request: HttpRequest, act: Callable[[], Any], *, back: str, done: StrOrPromise = "") -> HttpResponse:
    """Carry out a button's POST. A refusal is shown at the top of the page at `back`."""
    try:
        return _onwards(request, act(), back, done)
    except (InputError, ValidationError) as error:
        for text in refusals(error):
            messages.error(request, text)
        return redirect(back)


def _onwards(request: HttpRequest, outcome: Any, back: str, done: StrOrPromise) -> HttpResponse:
    if done:
        messages.success(request, done)
    return redirect(outcome if isinstance(outcome, str) else back)
