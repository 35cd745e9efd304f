"""Inviting people, changing what they may do, and taking it away."""

from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.core.exceptions import ValidationError
from django.core.mail import send_mail
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.http import urlsafe_base64_encode
from django.utils.translation import gettext as _
from django_otp.plugins.otp_totp.models import TOTPDevice

from accounts.models import TEAM, Organisation, Role, User
from records.changes import change
from records.jobs import enqueue
from records.models import Job, log


class PasswordLinks(PasswordResetTokenGenerator):
    """Links that die when they are used and when access is revoked."""

    def _make_hash_value(self, user: Any, timestamp: int) -> str:
        return f"{super()._make_hash_value(user, timestamp)}{user.is_active}{user.revocations}"


password_links = PasswordLinks()


def add_person(
    email: str, name: str, role: str, organisation: Organisation | None = None, language: str = "en", password: str = ""
) -> User:
    """Without a password the person cannot sign in until they follow `password_link`."""
    user = User(email=email.strip().lower(), name=name, role=role, organisation=organisation, language=language)
    user.set_password(password or None)
    _check_organisation(user)
    with change():
        if User.objects.filter(email=user.email).exists():
            raise ValidationError({"email": _("Somebody with this address already has an account.")})
        user.save()
    return user


def invite(email: str, name: str, role: str, organisation: Organisation | None = None, language: str = "en") -> User:
    with change():
        user = add_person(email, name, role, organisation, language)
        enqueue(send_password_link, user_id=user.pk)
    return user


def organisation_named(name: str, kind: str) -> Organisation:
    name = " ".join(name.split())
    with change():
        known = Organisation.objects.filter(name__iexact=name, kind=kind).first()
        return known or Organisation.objects.create(name=name, kind=kind)


def password_link(user: User) -> str:
    key = urlsafe_base64_encode(str(user.pk).encode())
    return settings.SITE_URL + reverse("accounts:set_password", args=[key, password_links.make_token(user)])


def send_password_link(user_id: int) -> None:
    user = User.objects.get(pk=user_id)
    letter = "accounts/reset_email.txt" if user.has_usable_password() else "accounts/invitation_email.txt"
    write_to(user, letter, link=password_link(user))


def write_to(user: User, template: str, **context: Any) -> None:
    """Send an e-mail in the person's language. The template's first line is the subject."""
    with translation.override(user.language):
        text = render_to_string(template, {"person": user, "site_url": settings.SITE_URL} | context)
    subject, _break, body = text.strip().partition("\n")
    send_mail(" ".join(subject.split()), body.strip() + "\n", None, [user.email])


def unsent_letters() -> QuerySet[Job]:
    """E-mails that wait for the mail server, or that it refused in the last week. A letter's job names a `user_id`."""
    refused = Q(state=Job.State.FAILED, touched_at__gt=timezone.now() - timedelta(days=7))
    waiting = Q(state=Job.State.QUEUED) & ~Q(notes=[])
    return Job.objects.filter(refused | waiting, arguments__has_key="user_id").order_by("-pk")


def update_person(user: User, **values: Any) -> None:
    """Applies to the person's next request. The programme always keeps a manager who can sign in."""
    with change():
        user.refresh_from_db()
        for name, value in values.items():
            setattr(user, name, value)
        _check_organisation(user)
        user.save()
        if not User.objects.filter(role=Role.MANAGER, is_active=True).exclude(password__startswith="!").exists():
            raise ValidationError(_("The programme needs at least one manager who can sign in."))


def revoke(user: User) -> None:
    with change():
        user.refresh_from_db()
        update_person(user, is_active=False, revocations=user.revocations + 1)
        for token in user.tokens.filter(revoked_at=None):
            token.revoked_at = timezone.now()
            token.save()


def remove_authenticator(user: User) -> None:
    with change():
        TOTPDevice.objects.filter(user=user).delete()
        log("authenticator_removed", user)


def attempted_address(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    """Failed sign-ins count against the address however it is capitalised."""
    return str((credentials or request.POST).get("username", "")).strip().lower()


def _check_organisation(user: User) -> None:
    if user.role in TEAM:
        user.organisation = None
    elif user.organisation is None or user.organisation.kind != user.role:
        needs = _("An operator belongs to a mill company, and a verifier to a verification body.")
        raise ValidationError({"organisation": needs})
