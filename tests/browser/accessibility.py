from axe_playwright_python.sync_playwright import Axe


def serious_violations(page):
    """What axe rates serious or critical on the page as it stands, and sideways scrolling."""
    found = [
        (page.url, violation["id"], [node["html"][:160] for node in violation["nodes"][:3]])
        for violation in Axe().run(page).response["violations"]
        if violation["impact"] in ("serious", "critical")
    ]
    if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
        found.append((page.url, "wider than the screen"))
    return found
