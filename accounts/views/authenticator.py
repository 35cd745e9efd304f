"""Setting up an authenticator app, and asking for its code."""

from base64 import b32encode

import django_otp
import segno
from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django_otp.plugins.otp_totp.models import TOTPDevice

from accounts.access import EVERYONE, Request, allow
from accounts.views.sign_in import onward_address
from pages.forms import Form, bind, form_page
from records.changes import change
from records.models import log


class CodeForm(Form):
    code = forms.CharField(
        label=_("Six-digit code"),
        max_length=12,
        widget=forms.TextInput({"inputmode": "numeric", "autocomplete": "one-time-code", "autofocus": True}),
    )


@allow(*EVERYONE)
def authenticator(request: Request) -> HttpResponse:
    if request.user.is_verified():  # type: ignore[attr-defined]
        return redirect(onward_address(request))
    with change():
        device, _new = TOTPDevice.objects.get_or_create(user=request.user, defaults={"confirmed": False})

    def check(form: CodeForm) -> None:
        with change():
            device.refresh_from_db()
            right = device.verify_token(form.cleaned_data["code"].replace(" ", ""))
            if right and not device.confirmed:
                device.confirmed = True
                device.save()
                log("authenticator_added", request.user)
        if not right:
            raise ValidationError({"code": _("That code is wrong or used. Wait for the next one and try again.")})
        django_otp.login(request, device)

    enrolment = None
    if not device.confirmed:
        enrolment = {
            "qr": segno.make(device.config_url).svg_data_uri(scale=4),
            "key": b32encode(device.bin_key).decode(),
        }
    return form_page(
        request,
        bind(request, CodeForm),
        check,
        title=_("Set up your authenticator app") if enrolment else _("Enter your authenticator code"),
        submit=_("Continue"),
        back=onward_address(request),
        template="accounts/authenticator.html",
        enrolment=enrolment,
    )


urlpatterns = [path("authenticator/", authenticator, name="authenticator")]
