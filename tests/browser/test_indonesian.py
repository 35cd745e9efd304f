"""Each role's day in Indonesian and without a mouse, by the names that the operator's guide gives."""

import re
from functools import cache
from pathlib import Path

import polib
from playwright.sync_api import expect

from tests.browser.keyboard import choose, enter, tab_to, type_into
from tests.cpas.builders import give_plant
from tests.reports.builders import steady_log, two_days, untypeset

CATALOGUE = Path(__file__).parents[2] / "locale/id/LC_MESSAGES/django.mo"
ENGLISH_WORDS = re.compile(r"\b(?:the|and|of|is|are|not|with|for|from|this)\b", re.IGNORECASE)
TEXTS = """() => {
    const walker = document.createTreeWalker(document.documentElement, NodeFilter.SHOW_TEXT), texts = [];
    while (walker.nextNode())
        if (!walker.currentNode.parentElement.closest("script, :lang(en)")) texts.push(walker.currentNode.data);
    for (const name of ["aria-label", "placeholder", "title"])
        for (const each of document.querySelectorAll(`[${name}]`)) texts.push(each.getAttribute(name));
    return texts.map(text => text.trim());
}"""
LAB = "time,cod_untreated [mg/L],cod_treated [mg/L],cod_discharge [mg/L]\n" + "".join(
    f"2024-01-0{day},50000,5000,300\n" for day in (1, 2)
)


@cache
def english_messages():
    catalogue = polib.mofile(CATALOGUE)
    return {entry.msgid for entry in catalogue} - {entry.msgstr for entry in catalogue}


class Person:
    """Notes any English, and any sideways scrolling, on each page that they leave."""

    def __init__(self, page_of, user, faults, width=1280):
        self.page, self.faults = page_of(user, width), faults
        self.page.goto("/")

    def look(self):
        self.page.wait_for_load_state()
        found = [text for text in self.page.evaluate(TEXTS) if text in english_messages() or ENGLISH_WORDS.search(text)]
        if self.page.evaluate("document.documentElement.scrollWidth > innerWidth"):
            found.append("wider than the screen")
        self.faults += [(self.page.url, text) for text in found]

    def click(self, name, role="link", exact=False):
        target = self.page.get_by_role(role, name=name, exact=exact).first
        target.wait_for()
        self.look()
        enter(target)
        self.page.wait_for_load_state()

    def press(self, name):
        self.click(name, "button", exact=True)

    def fill(self, answers):
        for label, text in answers.items():
            type_into(self.page.get_by_label(label), text)

    def read(self, text):
        self.page.get_by_text(text).first.wait_for()
        self.look()


def operator_uploads_explains_and_submits(operator, period):
    files = {"logger.csv": steady_log(period), "lab.csv": LAB}
    operator.read("Letakkan berkas logger dan lab Anda di sini")
    with operator.page.expect_file_chooser() as chooser:
        tab_to(operator.page.locator("#files input[type=file]")).press("Space")
    chooser.value.set_files([{"name": name, "mimeType": "text/csv", "buffer": files[name].encode()} for name in files])
    operator.read("796 tCO₂e")
    finding = operator.page.locator(".finding", has_text="Belum ada alat ukur yang tercatat")
    enter(finding.get_by_text("Jelaskan", exact=True))
    type_into(finding.get_by_label("Apa yang terjadi?"), "Sertifikat ada di kantor pusat.")
    operator.press("Simpan penjelasan")
    operator.click("Catat tujuan lumpur")
    operator.fill({"Penggunaan akhir": "Diaplikasikan ke lahan secara aerobik", "Jumlah hasil timbang": "12,5"})
    operator.fill({"Ke mana dibawa": "Kebun blok 4", "Atau tempat bukti disimpan": "Surat jalan"})
    operator.press("Simpan")
    assert period.sludgeuses.get().tonnes == 12.5
    operator.press("Ajukan semester ini")
    operator.read("Staf sedang mengaudit semester ini")


def staff_audit_and_prepare_the_report(staff):
    staff.click("Audit", exact=True)
    staff.click("CPA-001")
    finding = staff.page.locator(".finding", has_text="Belum ada alat ukur yang tercatat")
    enter(finding.get_by_text("Jelaskan atau terima"))
    type_into(finding.get_by_label("Apa yang terjadi?"), "Sertifikat dilihat di lokasi.")
    enter(finding.get_by_role("button", name="Terima dengan alasan ini"))
    staff.press("Audit periode ini")
    for question in ("Apakah instalasi dibangun", "Apakah catatan kertas", "Apakah petugas pemantauan"):
        choose(staff.page.get_by_role("radiogroup", name=question).get_by_label("Ya", exact=True))
    staff.press("Semua yang lain sesuai")
    staff.fill({"Kesimpulan": "Sesuai."})
    staff.press("Terima periode")
    staff.click("Buka laporan")
    staff.press("Susun laporan")
    staff.read("Berikutnya, untuk manajer")


def manager_signs_off_and_releases(manager):
    manager.click("Laporan", exact=True)
    manager.click("CPA-001")
    manager.read("Anda mengonfirmasi klaim sebesar 796 tCO₂e")
    manager.press("Sahkan")
    manager.press("Serahkan kepada verifikator")
    manager.read("Berikutnya, untuk verifikator")


def verifier_traces_and_gives_an_opinion(verifier):
    verifier.click("Penelusuran")
    verifier.read("Ajukan permintaan tentang ini")
    verifier.page.goto("/")
    verifier.click("CPA-001")
    expect(verifier.page.get_by_role("link", name="807,41")).to_be_visible()
    verifier.click("Catat opini")
    choose(verifier.page.get_by_label("Positif"))
    verifier.fill({"Pernyataan": "Penurunan emisi disajikan secara wajar."})
    verifier.press("Catat opini")
    verifier.read("Opini telah dicatat.")


def manager_records_the_issuance(manager):
    manager.page.reload()
    manager.click("Catat penerbitan")
    manager.fill({"Tanggal terbit": "12122024", "Nomor seri pertama": "1", "Nomor seri terakhir": "796"})
    manager.press("Simpan penerbitan")
    manager.click("Buku besar")
    manager.read("Belum diterbitkan")


@untypeset()
def test_a_period_goes_from_upload_to_issuance_in_indonesian_by_keyboard(page_of, people, cpa):
    give_plant(cpa)
    period, faults = two_days(cpa), []
    for user in vars(people).values():
        user.name, user.language = f"Pengguna {user.pk}", "id"
        user.save()
    operator_uploads_explains_and_submits(Person(page_of, people.operator, faults, width=390), period)
    staff_audit_and_prepare_the_report(Person(page_of, people.staff, faults))
    manager_signs_off_and_releases(manager := Person(page_of, people.manager, faults))
    verifier_traces_and_gives_an_opinion(Person(page_of, people.verifier, faults))
    manager_records_the_issuance(manager)
    period.refresh_from_db()
    assert (period.state, faults) == ("issued", [])
