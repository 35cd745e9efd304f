from playwright.sync_api import expect

from monitoring.models.uploads import Upload
from tests.browser.accessibility import serious_violations
from tests.cpas.builders import give_plant
from tests.needs import CASES

LOGBOOK = "Tanggal;Meter 1;Gas ke flare\n03/04/24;1200,5;540,5\n"


def test_an_operator_drops_files_and_maps_them_on_a_phone(transactional_db, page_of, people, period):
    give_plant(period.cpa)
    page = page_of(people.operator, width=390)
    page.goto(period.get_absolute_url())
    lab = (CASES / "2-palm-clean/lab.csv").read_bytes()
    files = {"lab.csv": lab, "logbook.csv": LOGBOOK.encode()}
    chosen = [{"name": name, "mimeType": "text/csv", "buffer": content} for name, content in files.items()]
    page.set_input_files("#files input[type=file]", chosen)
    page.get_by_role("link", name="Continue : logbook.csv").click()

    expect(page.get_by_label("What “Gas ke flare” measures")).to_have_value("biogas_flare")
    page.get_by_label("What “Meter 1” measures").select_option(label="Wastewater treated")
    page.get_by_role("button", name="Use this file").click()
    expect(page.get_by_text("Choose the unit.", exact=True)).to_be_visible()
    assert serious_violations(page) == []
    page.get_by_label("Unit of “Meter 1”").select_option(label="m³, meter reading")
    page.get_by_label("3 April 2024").check()
    page.get_by_label("how long do they cover?").select_option(label="One hour")
    page.get_by_role("button", name="Use this file").click()

    expect(page.get_by_text("1 row, 3 Apr 2024")).to_be_visible(timeout=30_000)
    assert serious_violations(page) == []
    page.get_by_role("link", name="Back to the period").click()
    expect(page.locator("#files").get_by_text("In use")).to_have_count(2)
    assert Upload.objects.last().spec.columns["Meter 1"] == "wastewater [m3 counter]"


def test_a_file_that_did_not_arrive_is_never_called_sent(transactional_db, page_of, people, period):
    page = page_of(people.operator, width=390)
    page.goto(period.get_absolute_url())
    logger = CASES / "3-palm-as-exported/scada.csv"
    page.context.set_offline(True)
    page.set_input_files("#files input[type=file]", logger)
    expect(page.get_by_role("button", name="Try again")).to_be_visible()
    page.context.set_offline(False)
    page.get_by_role("link", name="Continue : scada.csv").wait_for()
    assert Upload.objects.get().file.read() == logger.read_bytes()

    page.context.clear_cookies(name="sessionid")
    page.set_input_files("#files input[type=file]", CASES / "2-palm-clean/lab.csv")
    expect(page.get_by_text("Not sent, as you were signed out")).to_be_visible()
