"""A person's own password, authenticator and API tokens."""

from django import forms
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.forms import PasswordChangeForm
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path, reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from accounts.access import EVERYONE, Request, allow
from accounts.people import remove_authenticator
from accounts.tokens import issue_token
from pages.forms import Crispy, Form, action, bind, form_page


class TokenForm(Form):
    name = forms.CharField(label=_("What will use it"), max_length=100)


class PasswordForm(Crispy, PasswordChangeForm):
    pass


@allow(*EVERYONE)
def profile(request: Request) -> HttpResponse:
    form, secret = bind(request, TokenForm), ""
    if form.is_valid():
        form, secret = TokenForm(), issue_token(request.user, form.cleaned_data["name"])
    tokens = request.user.tokens.filter(revoked_at=None).order_by("pk")
    return render(request, "accounts/profile.html", {"form": form, "secret": secret, "tokens": tokens})


@allow(*EVERYONE)
def change_password(request: Request) -> HttpResponse:
    def save(form: PasswordForm) -> None:
        form.save(commit=False).save(update_fields=["password"])
        update_session_auth_hash(request, form.user)

    form = PasswordForm(request.user, request.POST or None)
    back = reverse("accounts:profile")
    return form_page(request, form, save, title=_("Change password"), done=_("Password changed."), back=back)


@allow(*EVERYONE)
@require_POST
def drop_authenticator(request: Request) -> HttpResponse:
    back = reverse("accounts:profile")
    return action(request, lambda: remove_authenticator(request.user), back=back, done=_("Authenticator removed."))


@allow(*EVERYONE)
@require_POST
def revoke_token(request: Request, pk: int) -> HttpResponse:
    token = get_object_or_404(request.user.tokens, pk=pk)
    token.revoked_at = token.revoked_at or timezone.now()
    return action(request, token.save, back=reverse("accounts:profile"), done=_("Token revoked."))


urlpatterns = [
    path("account/", profile, name="profile"),
    path("account/password/", change_password, name="change_password"),
    path("account/authenticator/remove/", drop_authenticator, name="drop_authenticator"),
    path("account/tokens/<int:pk>/revoke/", revoke_token, name="revoke_token"),
]
