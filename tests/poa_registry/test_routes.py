"""Every route against every role. The rules are the tables in tests/routes."""

import pkgutil
from copy import deepcopy
from importlib import import_module
from types import SimpleNamespace

import pytest
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from accounts.tokens import issue_token
from tests import routes

AREAS = {module.name: import_module(f"tests.routes.{module.name}") for module in pkgutil.iter_modules(routes.__path__)}


def named_routes(patterns, namespace=""):
    for pattern in patterns:
        if isinstance(pattern, URLResolver):
            yield from named_routes(pattern.url_patterns, f"{pattern.namespace}:" if pattern.namespace else namespace)
        else:
            yield f"{namespace}{pattern.name}", pattern.callback


def test_every_route_has_a_rule_and_every_rule_a_route():
    found = dict(named_routes(get_resolver().url_patterns))
    assert [name for name, view in found.items() if not getattr(view, "roles", None)] == []
    assert set(found) == {name for area in AREAS.values() for name in area.RULES}


@pytest.mark.parametrize("area", AREAS)
def test_each_route_opens_to_its_roles_alone(area, people, cpa, period, run_jobs, client_of):
    arguments = AREAS[area].arguments(SimpleNamespace(people=people, cpa=cpa, period=period, run_jobs=run_jobs))
    clients = {key: client_of(user) for key, user in vars(people).items()}
    for key, client in clients.items():
        client.defaults["HTTP_AUTHORIZATION"] = f"Bearer {issue_token(getattr(people, key), 'Routes')}"
    wrong = []
    for name, roles in AREAS[area].RULES.items():
        given = arguments.get(name, [])
        stranger = Client().get(reverse(name, args=given(people.staff) if callable(given) else given))
        turned_away = stranger.status_code == 401 or stranger.get("Location", "").startswith("/sign-in/")
        if turned_away == (roles == "anyone") or stranger.status_code == 500:
            wrong.append((name, "stranger", stranger.status_code))
        for key, client in clients.items() if roles != "anyone" else ():
            user, outsider = getattr(people, key), key.startswith("other_")
            url = reverse(name, args=given(people.operator if outsider else user) if callable(given) else given)
            if user.role not in roles.split():
                right = client.get(url).status_code == client.post(url).status_code == 403
            elif outsider and given:
                body = deepcopy(getattr(AREAS[area], "BODIES", {}).get(name, {}))
                answers = {client.get(url).status_code, client.post(url, **body).status_code}
                right = answers - {405} == {404}
            else:
                right = client.get(url).status_code in (200, 302, 405)
            if not right:
                wrong.append((name, key, client.get(url).status_code))
    assert wrong == []
