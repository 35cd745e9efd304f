from datetime import date

import pytest

from calculation.messages import InputError
from cpas.models.registry import Programme
from cpas.programme import gwp_advice, parse_gwp, save_programme
from tests.cpas.admission_builders import candidate


@pytest.mark.parametrize(
    ("text", "gwp"),
    [("21", 21), (" 27,9 ", 27.9), ("2021: 28\r\n2008 = 21\n2013 25", {"2008": 21, "2013": 25, "2021": 28})],
)
def test_a_gwp_is_one_number_or_dated(text, gwp):
    assert parse_gwp(text) == gwp


@pytest.mark.parametrize("text", ["2013", "0", "nan", "2013: 25\n2013: 28", "21\n2013: 25", "2013: 250"])
def test_a_doubtful_gwp_is_refused(text):
    with pytest.raises(InputError):
        parse_gwp(text)


def test_advice_on_the_gwp_follows_the_credited_years(db):
    def advice(gwp):
        return " ".join(map(str, gwp_advice(Programme(gwp_ch4=gwp))))

    candidate(crediting_start=date(2016, 1, 1))
    assert "25 for" in advice(21) and "uses 28" in advice(21)
    assert "No value is set for 2016" in advice({"2021": 28})
    assert advice({"2013": 25, "2021": 28}) == ""


def test_settings_must_hold_the_cpas_already_included(cpa):
    with pytest.raises(InputError, match=r"south below north(.|\n)*CPA-001 .* to 31/12/2030"):
        save_programme(start=date(2002, 1, 1), south=11)
    assert save_programme(start=date(2003, 1, 1)).end == date(2030, 12, 31)
