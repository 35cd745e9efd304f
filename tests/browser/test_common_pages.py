from tests.browser.accessibility import serious_violations

COMMON = ["/today/", "/board/", "/history/", "/methodology/", "/account/", "/ledger/", "/nowhere/"]


def test_the_pages_outside_any_one_task_are_accessible(page_of, people, period):
    visits = [
        (page_of(people.manager), COMMON),
        (page_of(people.operator, width=390), ["/account/", "/today/"]),
        (page_of(width=390), ["/sign-in/", "/password/forgotten/", "/api/v1/docs"]),
    ]
    statuses, violations = [], []
    for page, addresses in visits:
        for address in addresses:
            statuses.append(page.goto(address).status)
            page.locator(".opblock" if "api" in address else "h1").first.wait_for()
            violations += serious_violations(page)
    assert [status for status in statuses if status != 200] == [404, 403]
    assert violations == []


def test_the_first_key_stop_skips_the_menu(page_of, people):
    page = page_of(people.staff)
    page.goto("/today/")
    for key in ("Tab", "Enter", "Tab", "Tab"):
        page.keyboard.press(key)
    assert page.locator(":focus").inner_text() == "Register a CPA"
