"""What a person does on the pages, for the tests that need the same clicks."""


def fill(page, **answers):
    for name, value in answers.items():
        field = page.locator(f"main [name='{name}']")
        field.select_option(label=value) if field.evaluate("field => field.tagName") == "SELECT" else field.fill(value)


def press(page, name):
    main = page.locator("main")
    link, button = (main.get_by_role(role, name=name, exact=True) for role in ("link", "button"))
    with page.expect_navigation():
        link.or_(button).first.click()


def download(page, link):
    with page.expect_download() as started:
        page.get_by_role("link", name=link).click()
    return started.value


def choose_password(page):
    fill(page, new_password1="ponds and flares", new_password2="ponds and flares")
    press(page, "Save and sign in")


def give_flare_ranges(page):
    """Those of worked case 2."""
    for name, ends in (("temperature", ("500", "1100")), ("flow", ("40", "900"))):
        group = page.get_by_role("group", name=f"The maker's {name} range")
        group.get_by_label("Lowest").fill(ends[0])
        group.get_by_label("Highest").fill(ends[1])


def accept_finding(finding, reason):
    finding.get_by_text("Explain or accept").click()
    finding.get_by_label("What happened?").fill(reason)
    with finding.page.expect_navigation():
        finding.get_by_role("button", name="Accept with this reason").click()


def answer_audit(page):
    for question in ("Is the plant built", "Are the paper and electronic", "Are the people who monitor"):
        page.get_by_role("radiogroup", name=question).get_by_label("Yes").check()
    page.get_by_role("button", name="All the others agree").click()
