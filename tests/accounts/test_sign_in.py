import re
from unittest.mock import patch

import pytest
from django.core.exceptions import ValidationError
from django.test import Client
from django_otp.oath import totp
from django_otp.plugins.otp_totp.models import TOTPDevice

from accounts import people as accounts
from accounts.models import SignInPolicy, User
from accounts.tokens import issue_token, token_holder
from accounts.views.sign_in import first_run_path
from tests.people import PASSWORD


def sign_in(email, password=PASSWORD):
    client = Client()
    return client, client.post("/sign-in/", {"username": email, "password": password})


def is_in(client):
    return client.get("/account/").status_code == 200


def test_five_wrong_passwords_lock_the_address_however_it_is_spelt(people):
    for email in ["staff@example.org", "STAFF@example.org", "Staff@example.org", "staff@EXAMPLE.org"]:
        assert sign_in(email, "wrong")[1].status_code == 200
    assert sign_in("staff@example.org", "wrong")[1].status_code == 429
    assert not is_in(sign_in("staff@example.org")[0])
    assert is_in(sign_in("Manager@example.org")[0])


def test_a_reset_link_works_once_and_ends_other_sessions(people, client, run_jobs, mailoutbox):
    elsewhere, _ = sign_in("staff@example.org")
    for email in ("nobody@example.org", "Staff@example.org"):
        assert "a link is on its way" in client.post("/password/forgotten/", {"email": email}, follow=True).text
    run_jobs()
    [mail] = mailoutbox
    link = re.search(r"/password/\S+", mail.body)[0]
    client.post(client.get(link).url, {"new_password1": "ponds and flares", "new_password2": "ponds and flares"})
    assert is_in(client)
    assert not is_in(elsewhere)
    assert "has been used or has expired" in Client().get(link, follow=True).text


def test_revocation_ends_sessions_tokens_and_links_for_good(people):
    client, _ = sign_in("operator@example.org")
    dormant, _ = sign_in("operator@example.org")
    secret = issue_token(people.operator, "Logger")
    link = accounts.password_link(User.objects.get(pk=people.operator.pk))
    assert token_holder(secret) == people.operator
    accounts.revoke(people.operator)
    assert not is_in(client)
    accounts.update_person(people.operator, is_active=True)
    assert not is_in(dormant)
    assert token_holder(secret) is None
    assert "has been used or has expired" in Client().get(link, follow=True).text


def test_the_last_manager_cannot_be_revoked_or_demoted(people):
    with pytest.raises(ValidationError, match="at least one manager"):
        accounts.revoke(people.manager)
    with pytest.raises(ValidationError, match="at least one manager"):
        accounts.update_person(people.manager, role="staff")
    assert User.objects.filter(role="manager", is_active=True).count() == 1


def test_staff_never_see_the_link_that_would_make_them_a_manager(people, client_of):
    manager = accounts.invite("second@example.org", "Second manager", "manager")
    assert "invitation-link" not in client_of(people.staff).get(f"/people/{manager.pk}/").text
    assert "invitation-link" in client_of(people.manager).get(f"/people/{manager.pk}/").text


def test_a_required_authenticator_is_set_up_and_then_asked_for(people):
    SignInPolicy.objects.create(require_authenticator=True)
    client, _ = sign_in("staff@example.org")
    assert "Scan this" in client.get("/people/", follow=True).text
    code = f"{totp(TOTPDevice.objects.get().bin_key):06}"
    assert client.post("/authenticator/?next=/people/", {"code": code}).url == "/people/"
    assert is_in(client)

    again, _ = sign_in("staff@example.org")
    page = again.post("/authenticator/", {"code": code}).text
    assert "wrong or used" in page
    assert "Scan this" not in page
    assert not is_in(again)


def test_the_first_run_link_creates_one_manager(db, client):
    given = {"name": "Manager", "email": "m@example.org", "password1": PASSWORD, "password2": PASSWORD}
    assert client.post("/first-run/guess/", given).status_code == 404
    client.post(first_run_path(), given)
    assert User.objects.get().is_manager
    assert is_in(client)
    assert Client().get(first_run_path()).status_code == 404


def test_too_many_requests_are_refused_for_that_person_alone(people, client_of, settings):
    settings.REQUESTS_A_MINUTE = 3
    client = client_of(people.staff)
    with patch("accounts.request_rate.time") as clock:
        clock.time.return_value = 0
        assert [client.get("/account/").status_code for _ in range(4)] == [200, 200, 200, 429]
        assert is_in(client_of(people.manager))
        clock.time.return_value = 60
        assert is_in(client)


def test_the_language_switch_stays_on_this_site(people, client_of):
    response = client_of(people.staff).post("/language/", {"language": "id", "next": "//example.org/"})
    assert response.url == "/"
    assert User.objects.get(pk=people.staff.pk).language == "id"
