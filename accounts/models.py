"""People, their organisations, and how they prove who they are."""

from typing import ClassVar

from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from records.changes import Actor
from records.models import Recorded, RecordedQuerySet


class Role(models.TextChoices):
    STAFF = "staff", _("Staff")
    MANAGER = "manager", _("Manager")
    OPERATOR = "operator", _("Mill operator")
    VERIFIER = "verifier", _("Verifier")


TEAM = (Role.STAFF, Role.MANAGER)


class Organisation(Recorded):
    """A company whose people see what is assigned to it. The coordinating entity's own people have none."""

    class Kind(models.TextChoices):
        MILL = "operator", _("Mill company")
        VERIFIER = "verifier", _("Verification body")

    name = models.CharField(_("name"), max_length=200)
    kind = models.CharField(_("kind"), max_length=10, choices=Kind)

    class Meta:
        verbose_name = _("organisation")
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["name", "kind"], name="one_organisation_per_name")]

    def __str__(self) -> str:
        return self.name


class UserManager(BaseUserManager["User"]):
    def get_queryset(self) -> RecordedQuerySet["User"]:
        return RecordedQuerySet(self.model, using=self._db)

    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(email=(username or "").strip().lower())


class User(Recorded, AbstractBaseUser):
    email = models.EmailField(_("e-mail address"), unique=True)
    name = models.CharField(_("name"), max_length=200)
    role = models.CharField(_("role"), max_length=10, choices=Role)
    organisation = models.ForeignKey(
        Organisation, models.PROTECT, null=True, blank=True, related_name="people", verbose_name=_("organisation")
    )
    language = models.CharField(_("language"), max_length=5, choices=settings.LANGUAGES, default="en")
    is_active = models.BooleanField(_("has access"), default=True)
    revocations = models.PositiveIntegerField(_("times revoked"), default=0)

    objects: ClassVar[UserManager] = UserManager()  # type: ignore[assignment]
    USERNAME_FIELD = EMAIL_FIELD = "email"
    untracked = ("last_login",)
    secret = ("password",)

    class Meta:
        verbose_name = _("person")
        ordering = ["name"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(role__in=["staff", "manager"]) | models.Q(organisation__isnull=False),
                name="outsiders_have_an_organisation",
            )
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def is_team(self) -> bool:
        return self.role in TEAM

    @property
    def is_manager(self) -> bool:
        return self.role == Role.MANAGER

    @property
    def actor(self) -> Actor:
        return Actor(self.pk, f"{self.name} <{self.email}>")

    def _get_session_auth_hash(self, secret: str | None = None) -> str:
        """Sessions from before a revocation stay dead if access is given back."""
        return f"{super()._get_session_auth_hash(secret)}:{self.revocations}"  # type: ignore[misc]


class SignInPolicy(Recorded):
    require_authenticator = models.BooleanField(_("Require an authenticator code from everyone"), default=False)

    class Meta:
        verbose_name = _("sign-in policy")

    def __str__(self) -> str:
        return f"#{self.pk}"

    @classmethod
    def current(cls) -> "SignInPolicy":
        return cls.objects.first() or cls(pk=1)


class Token(Recorded):
    """Lets a program act as its person through the API. Only the secret's hash is kept."""

    user = models.ForeignKey(User, models.PROTECT, related_name="tokens", verbose_name=_("person"))
    name = models.CharField(_("name"), max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(_("created at"), default=timezone.now)
    revoked_at = models.DateTimeField(_("revoked at"), null=True, blank=True)

    secret = ("digest",)

    class Meta:
        verbose_name = _("API token")

    def __str__(self) -> str:
        return self.name
