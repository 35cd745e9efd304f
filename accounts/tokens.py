"""API tokens."""

import hashlib
import secrets

from accounts.models import Token, User


def issue_token(user: User, name: str) -> str:
    """The secret, which cannot be shown again."""
    secret = f"poa_{secrets.token_urlsafe(32)}"
    Token.objects.create(user=user, name=name, digest=_digest(secret))
    return secret


def token_holder(secret: str) -> User | None:
    return User.objects.filter(is_active=True, tokens__digest=_digest(secret), tokens__revoked_at=None).first()


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()
