from datetime import date

import pytest

from calculation.plant import FileSpec
from records.tables import read_readings


@pytest.mark.parametrize(
    ("days", "years"),
    [
        (["29 Dec", "30 Dec", "31 Dec", "1 Jan"], [2024, 2024, 2024, 2025]),
        (["31 Dec", "1 Jan", "2 Jan", "29 Feb"], [2023, 2024, 2024, 2024]),
        (["1 Jan", "31 Dec", "30 Dec", "29 Dec"], [2025, 2024, 2024, 2024]),
        (["1 Jan", "1 Jul", "31 Dec"], [2024, 2024, 2024]),
    ],
)
def test_dates_without_a_year_run_on_over_new_year(days, years):
    text = "time,wastewater [m3]\n" + "".join(f"{day},{at}\n" for at, day in enumerate(days))
    (log,) = read_readings(text.encode(), "log.csv", FileSpec(path="x"), period=(date(2024, 1, 1), date(2024, 12, 31)))
    assert log.frame.sort("row")["time"].dt.year().to_list() == years
