"""Working a page with keys alone."""

import pytest

# A group of radio buttons is one stop.
IS_REACHED = "it => it === document.activeElement || (it.type === 'radio' && it.name === document.activeElement.name)"
SHOWS_FOCUS = """() => [document.activeElement, document.activeElement.parentElement].map(it => getComputedStyle(it))
    .some(style => style.outlineStyle !== "none" || style.boxShadow !== "none")"""


def tab_to(target):
    target.wait_for(state="attached")
    element = target.element_handle()
    for _ in range(300):
        if element.evaluate(IS_REACHED):
            assert target.page.evaluate(SHOWS_FOCUS), f"{target} does not show that it has the focus"
            return target
        target.page.keyboard.press("Tab")
    pytest.fail(f"The Tab key never reaches {target}")


def enter(target):
    tab_to(target).press("Enter")


def type_into(field, text):
    tab_to(field).press("Control+a")
    field.page.keyboard.type(text)


def choose(radio):
    tab_to(radio)
    for _ in range(10):
        radio.page.keyboard.press("Space")
        if radio.is_checked():
            return
        radio.page.keyboard.press("ArrowDown")
    pytest.fail(f"The arrow keys never reach {radio}")
