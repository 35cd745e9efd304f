"""The accounts that tests act as."""

from types import SimpleNamespace

from django.contrib.auth.hashers import PBKDF2PasswordHasher

from accounts.people import add_person, organisation_named

PASSWORD = "a synthetic password"


class QuickHasher(PBKDF2PasswordHasher):
    """Its hashes are ones that a real server also accepts."""

    iterations = 1


def make_people():
    def person(key, role, company=None):
        organisation = company and organisation_named(company, role)
        name = key.replace("_", " ").capitalize()
        return add_person(f"{key}@example.org", name, role, organisation, password=PASSWORD)

    return SimpleNamespace(
        staff=person("staff", "staff"),
        manager=person("manager", "manager"),
        operator=person("operator", "operator", "PT Contoh Sawit"),
        verifier=person("verifier", "verifier", "Example Verification"),
        other_operator=person("other_operator", "operator", "PT Contoh Lain"),
        other_verifier=person("other_verifier", "verifier", "Other Verification"),
    )
