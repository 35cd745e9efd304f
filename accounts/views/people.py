"""The programme's people."""

from typing import Any

import django_filters
import django_tables2 as tables
from django import forms
from django.conf import settings
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST
from django_otp import user_has_device

from accounts import people
from accounts.access import TEAM, Request, allow
from accounts.models import Organisation, Role, SignInPolicy, User
from pages.forms import Form, ModelForm, action, bind, form_page
from pages.lists import list_page
from pages.templatetags.pages import badge
from records.changes import change
from records.jobs import enqueue


def standing(user: User) -> tuple[str, Any]:
    if not user.is_active:
        return "bad", _("Revoked")
    return ("good", _("Active")) if user.has_usable_password() else ("warn", _("Invited"))


class PeopleTable(tables.Table):
    name = tables.Column(_("Name"), linkify=("accounts:person", [tables.A("pk")]))
    email = tables.Column(_("E-mail address"))
    role = tables.Column(_("Role"))
    organisation = tables.Column(_("Organisation"))
    is_active = tables.Column(_("Access"))
    last_login = tables.Column(_("Last sign-in"))

    def render_is_active(self, record: User) -> str:
        return badge(*standing(record))

    def value_is_active(self, record: User) -> str:
        return standing(record)[1]


class PeopleFilter(django_filters.FilterSet):
    role = django_filters.ChoiceFilter(label=_("Role"), choices=Role.choices)


class PersonForm(Form):
    name = forms.CharField(label=_("Name"), max_length=200)
    role = forms.ChoiceField(label=_("Role"), choices=Role.choices)
    organisation = forms.CharField(
        label=_("Organisation"),
        max_length=200,
        required=False,
        help_text=_("For operators and verifiers. They see the CPAs assigned to it. Choose one or type a new name."),
        widget=forms.TextInput({"list": "organisations", "autocomplete": "off"}),
    )

    def details(self) -> dict[str, Any]:
        name, role = self.cleaned_data["organisation"], self.cleaned_data["role"]
        organisation = people.organisation_named(name, role) if name and role not in TEAM else None
        return self.cleaned_data | {"organisation": organisation}


class InvitationForm(PersonForm):
    email = forms.EmailField(label=_("E-mail address"), max_length=254)
    language = forms.ChoiceField(label=_("Language"), choices=settings.LANGUAGES)
    field_order = ["name", "email"]


class PolicyForm(ModelForm):
    class Meta:
        model = SignInPolicy
        fields = ["require_authenticator"]


def page_of(user: User) -> str:
    return reverse("accounts:person", args=[user.pk])


@allow(*TEAM)
def people_list(request: Request) -> HttpResponseBase:
    return list_page(
        request,
        User.objects.select_related("organisation"),
        PeopleTable,
        title=_("People"),
        empty="",
        search=["name", "email", "organisation__name"],
        filters=PeopleFilter,
        template="accounts/people.html",
    )


@allow(*TEAM)
def person(request: Request, pk: int) -> HttpResponse:
    """An unused invitation's link is shown to those who could have sent it, for a programme without e-mail."""
    user = get_object_or_404(User, pk=pk)
    invited = user.is_active and not user.has_usable_password()
    may_invite = request.user.is_manager or user.role == Role.OPERATOR
    context = {
        "person": user,
        "standing": standing(user),
        "link": people.password_link(user) if invited and may_invite else "",
        "has_authenticator": user_has_device(user),
        "sends_email": settings.SENDS_EMAIL,
        "unsent": people.unsent_letters().filter(arguments__user_id=pk)[:5],
    }
    return render(request, "accounts/person.html", context)


def _person_form(request: Request, form: PersonForm, act: Any, **page: Any) -> HttpResponse:
    organisations = Organisation.objects.all()
    return form_page(
        request, form, change()(act), template="accounts/person_form.html", organisations=organisations, **page
    )


@allow(Role.MANAGER)
def invite(request: Request) -> HttpResponse:
    return _person_form(
        request,
        bind(request, InvitationForm, initial=request.GET.dict()),
        lambda form: page_of(people.invite(**form.details())),
        title=_("Invite a person"),
        submit=_("Invite"),
        back=reverse("accounts:people"),
    )


@allow(Role.MANAGER)
def edit_person(request: Request, pk: int) -> HttpResponse:
    user = get_object_or_404(User, pk=pk)
    return _person_form(
        request,
        bind(request, PersonForm, initial={"name": user.name, "role": user.role, "organisation": user.organisation}),
        lambda form: people.update_person(user, **form.details()),
        title=user.name,
        done=_("Saved."),
        back=page_of(user),
    )


@allow(Role.MANAGER)
@require_POST
def change_access(request: Request, pk: int) -> HttpResponse:
    user = get_object_or_404(User, pk=pk)

    def act() -> None:
        match request.POST.get("step"):
            case "revoke":
                people.revoke(user)
            case "restore":
                people.update_person(user, is_active=True)
            case "remove_authenticator":
                people.remove_authenticator(user)
            case "send_link":
                enqueue(people.send_password_link, user_id=user.pk)
            case _other:
                raise ValidationError(_("Choose what to do."))

    return action(request, act, back=page_of(user), done=_("Done."))


@allow(Role.MANAGER)
def policy(request: Request) -> HttpResponse:
    return form_page(
        request,
        bind(request, PolicyForm, instance=SignInPolicy.current()),
        PolicyForm.save,
        title=_("Sign-in policy"),
        intro=_("People without an authenticator app are asked to set one up on their next page."),
        done=_("Saved."),
        back=reverse("accounts:people"),
    )


urlpatterns = [
    path("people/", people_list, name="people"),
    path("people/invite/", invite, name="invite"),
    path("people/policy/", policy, name="policy"),
    path("people/<int:pk>/", person, name="person"),
    path("people/<int:pk>/edit/", edit_person, name="edit_person"),
    path("people/<int:pk>/access/", change_access, name="change_access"),
]
