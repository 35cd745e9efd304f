"""Signing in and out, choosing a password, and the first run."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib import auth, messages
from django.contrib.auth import views as auth_views
from django.contrib.auth.forms import AuthenticationForm, SetPasswordForm, SetPasswordMixin
from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path, reverse, reverse_lazy
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from accounts import people
from accounts.access import public
from accounts.models import Role, User
from pages.forms import Crispy, Form, bind, form_page
from records.changes import change
from records.jobs import enqueue

BACKEND = "django.contrib.auth.backends.ModelBackend"


class SignInForm(Crispy, AuthenticationForm):
    error_messages = AuthenticationForm.error_messages | {"invalid_login": _("The address or the password is wrong.")}


class SignIn(auth_views.LoginView):
    form_class = SignInForm
    template_name = "accounts/sign_in.html"
    redirect_authenticated_user = True

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs) | {"first_run": not User.objects.exists()}


class ChoosePasswordForm(Crispy, SetPasswordForm):
    pass


class ChoosePassword(auth_views.PasswordResetConfirmView):
    form_class = ChoosePasswordForm
    template_name = "accounts/choose_password.html"
    token_generator = people.password_links
    post_reset_login = True
    post_reset_login_backend = BACKEND
    success_url = reverse_lazy("home")


class AddressForm(Form):
    email = forms.EmailField(label=_("E-mail address"))


@public
def forgot_password(request: HttpRequest) -> HttpResponse:
    def send(form: AddressForm) -> None:
        if user := User.objects.filter(email=form.cleaned_data["email"].lower(), is_active=True).first():
            enqueue(people.send_password_link, user_id=user.pk)

    return form_page(
        request,
        bind(request, AddressForm),
        send,
        title=_("Forgotten password"),
        submit=_("Send me a link"),
        done=_("If that address has an account, a link is on its way to it."),
        back=reverse("accounts:sign_in"),
        template="accounts/door.html",
    )


class FirstManagerForm(SetPasswordMixin, Form):
    name = forms.CharField(label=_("Name"), max_length=200)
    email = forms.EmailField(label=_("E-mail address"), max_length=254)
    password1, password2 = SetPasswordMixin.create_password_fields()

    def clean(self) -> None:
        self.validate_passwords()
        self.validate_password_for_user(User())


def first_run_path() -> str:
    """Only whoever can read the server's output or its secret key can create the first manager."""
    return reverse("accounts:first_run", args=[salted_hmac("first-run", "", algorithm="sha256").hexdigest()[:32]])


@public
def first_run(request: HttpRequest, key: str) -> HttpResponse:
    if User.objects.exists() or not constant_time_compare(request.path, first_run_path()):
        raise Http404

    def create(form: FirstManagerForm) -> str:
        given = form.cleaned_data
        with change():
            if User.objects.exists():
                raise ValidationError(_("The programme already has a manager."))
            user = people.add_person(
                given["email"], given["name"], Role.MANAGER, language=get_language(), password=given["password1"]
            )
        auth.login(request, user, BACKEND)
        messages.success(request, _("Welcome. Check the programme's settings, then invite your colleagues."))
        return reverse("cpas:programme")

    return form_page(
        request,
        bind(request, FirstManagerForm),
        create,
        title=_("Create the programme's manager"),
        submit=_("Create account"),
        back="",
        template="accounts/door.html",
    )


def onward_address(request: HttpRequest) -> str:
    address = request.POST.get("next") or request.GET.get("next", "")
    local = address.startswith("/") and url_has_allowed_host_and_scheme(address, None)
    return address if local else reverse("home")


@public
@require_POST
def choose_language(request: HttpRequest) -> HttpResponse:
    response = redirect(onward_address(request))
    if (language := request.POST.get("language", "")) in dict(settings.LANGUAGES):
        response.set_cookie(settings.LANGUAGE_COOKIE_NAME, language, max_age=365 * 86400, samesite="Lax")
        if request.user.is_authenticated:
            request.user.language = language
            request.user.save(update_fields=["language"])
    return response


urlpatterns = [
    path("sign-in/", public(SignIn.as_view()), name="sign_in"),
    path("sign-out/", public(auth_views.LogoutView.as_view()), name="sign_out"),
    path("password/forgotten/", forgot_password, name="forgot_password"),
    path("password/<uidb64>/<token>/", public(ChoosePassword.as_view()), name="set_password"),
    path("first-run/<str:key>/", first_run, name="first_run"),
    path("language/", choose_language, name="language"),
]
