from accounts.models import Token
from tests.routes import EVERYONE, TEAM

RULES = {
    "accounts:sign_in": "anyone",
    "accounts:sign_out": "anyone",
    "accounts:forgot_password": "anyone",
    "accounts:set_password": "anyone",
    "accounts:first_run": "anyone",
    "accounts:language": "anyone",
    "accounts:authenticator": EVERYONE,
    "accounts:profile": EVERYONE,
    "accounts:change_password": EVERYONE,
    "accounts:drop_authenticator": EVERYONE,
    "accounts:revoke_token": EVERYONE,
    "accounts:people": TEAM,
    "accounts:person": TEAM,
    "accounts:invite": "manager",
    "accounts:policy": "manager",
    "accounts:edit_person": "manager",
    "accounts:change_access": "manager",
}


def arguments(world):
    person = [world.people.operator.pk]
    return {
        "accounts:set_password": ["MQ", "used"],
        "accounts:first_run": ["wrong"],
        "accounts:revoke_token": [Token.objects.create(user=world.people.operator, name="Logger", digest="0").pk],
        "accounts:person": person,
        "accounts:edit_person": person,
        "accounts:change_access": person,
    }
