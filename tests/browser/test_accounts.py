from tests.browser.accessibility import serious_violations
from tests.browser.steps import choose_password


def test_an_invited_person_chooses_a_password_and_is_signed_in(page_of, people):
    page = page_of(people.manager)
    page.goto("/people/")
    assert serious_violations(page) == []
    page.get_by_role("link", name="Invite a person").click()
    page.get_by_label("Name").fill("Second staff member")
    page.get_by_label("E-mail address").fill("second@example.org")
    page.reload()
    assert page.get_by_label("Name").input_value() == "Second staff member"
    page.get_by_role("button", name="Invite").click()
    link = page.input_value("#invitation-link")
    page.goto("/people/invite/")
    assert page.get_by_label("Name").input_value() == ""

    newcomer = page_of(width=390)
    newcomer.goto(link)
    assert serious_violations(newcomer) == []
    choose_password(newcomer)
    newcomer.get_by_role("button", name="Menu").click()
    assert newcomer.get_by_role("link", name="Second staff member").is_visible()
