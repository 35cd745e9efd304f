"""The menu that each role sees."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.models import Role

TEAM_MENU: list[tuple[Any, list[tuple[str, Any]]]] = [
    ("", [("dashboard", _("Today")), ("board", _("Status board"))]),
    (
        _("Admission"),
        [("cpas:list", _("CPAs")), ("cpas:matches", _("Possible duplicates")), ("cpas:registries", _("Registries"))],
    ),
    (
        _("Monitoring"),
        [
            ("monitoring:periods", _("Periods")),
            ("monitoring:findings", _("Findings")),
            ("monitoring:audits", _("Audits")),
        ],
    ),
    (
        _("Credits"),
        [
            ("reports:list", _("Reports")),
            ("reports:requests", _("Verifier requests")),
            ("reports:ledger", _("Ledger")),
            ("reports:consolidated", _("Programme reports")),
        ],
    ),
    (
        _("Programme"),
        [
            ("cpas:programme", _("Settings")),
            ("accounts:people", _("People")),
            ("history", _("Audit trail")),
            ("methodology", _("Methodology")),
        ],
    ),
]
MENUS: dict[str, list[tuple[Any, list[tuple[str, Any]]]]] = {
    Role.MANAGER: TEAM_MENU,
    Role.STAFF: TEAM_MENU,
    Role.OPERATOR: [("", [("monitoring:operator_home", _("My plant"))])],
    Role.VERIFIER: [
        (
            "",
            [
                ("reports:verifier_home", _("Assigned reports")),
                ("reports:requests", _("Requests")),
                ("methodology", _("Methodology")),
            ],
        )
    ],
}


def navigation(request: HttpRequest) -> dict[str, Any]:
    role = getattr(getattr(request, "user", None), "role", "")
    menu: list[dict[str, Any]] = [
        {"heading": heading, "links": [{"url": reverse(name), "label": label} for name, label in entries]}
        for heading, entries in MENUS.get(role, [])
    ]
    within = [link["url"] for group in menu for link in group["links"] if request.path.startswith(link["url"])]
    return {"menu": menu, "menu_url": max(within, key=len, default=""), "demo": settings.DEMO}
