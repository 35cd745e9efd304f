"""The whole `calculate` process on minute rows, against a process that only reads the same file with Polars."""

import json
import os
import subprocess
import sys
import time
from datetime import date, datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import polars as pl

ROOT = Path(__file__).parent.parent
HALF_YEAR_DAYS = 182
# The mean and the standard deviation of each synthetic column.
LOGGER = {
    "wastewater [m3/h]": (25, 2),
    "biogas_captured [m3/h]": (720, 20),
    "biogas_flare [m3/h]": (100, 5),
    "biogas_engine [m3/h]": (600, 20),
    "methane [%]": (58, 1),
    "gas_temperature [degC]": (35, 1),
    "gas_pressure [kPa]": (104, 0.3),
    "flare_temperature [degC]": (820, 20),
    "electricity_used [kW]": (38, 3),
    "electricity_exported [kW]": (1100, 40),
}
LABORATORY = {
    "cod_untreated [mg/L]": (55000, 3000),
    "cod_treated [mg/L]": (6000, 400),
    "cod_discharge [mg/L]": (300, 15),
}


# How a spreadsheet set to Indonesian saves a table.
LOCAL_FORM: dict[str, Any] = {"separator": ";", "decimal_comma": True}


def write_plant(folder: Path, days: int, *, local: bool = False) -> Path:
    random, start = np.random.default_rng(1), datetime(2024, 1, 1)
    for name, columns, step in (("logger.csv", LOGGER, "1m"), ("lab.csv", LABORATORY, "1w")):
        times = pl.datetime_range(start, start + timedelta(days=days), step, closed="left", eager=True)
        table = {header: random.normal(*spread, len(times)) for header, spread in columns.items()}
        form = LOCAL_FORM | {"datetime_format": "%d/%m/%Y %R"} if local else {"datetime_format": "%F %R"}
        pl.DataFrame({"time": times} | table).write_csv(folder / name, float_precision=3, **form)
    plant = json.loads((ROOT / "tests/cases/2-palm-clean/plant.json").read_text())
    plant["period"]["end"] = str(date(2024, 1, 1) + timedelta(days=days - 1))
    (folder / "plant.json").write_text(json.dumps(plant))
    return folder / "plant.json"


def measure(*arguments: str) -> tuple[float, float]:
    """The seconds and the peak megabytes of one Python process."""
    started = time.perf_counter()
    process = subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL)
    _pid, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, arguments)
    return time.perf_counter() - started, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def best_of(runs: int, days: int, *, local: bool = False) -> tuple[float, float, float]:
    """The seconds to read, the seconds to calculate and the calculation's peak megabytes, taking turns."""
    with TemporaryDirectory() as folder:
        plant = write_plant(Path(folder), days, local=local)
        form = LOCAL_FORM if local else {}
        read = ("-c", f"import sys, polars; polars.read_csv(sys.argv[1], **{form})", f"{folder}/logger.csv")
        pairs = [
            (measure(*read), measure(str(ROOT / "manage.py"), "calculate", str(plant), "--json")) for _ in range(runs)
        ]
    return min(read[0] for read, _ in pairs), min(whole[0] for _, whole in pairs), max(whole[1] for _, whole in pairs)


def main() -> None:
    read, whole, _peak = best_of(5, HALF_YEAR_DAYS)
    print(
        f"calculate, a half-year of minute rows: {whole:.2f} s, {whole / read:.1f} x reading ({read:.2f} s); target 4 x"
    )
    read, local, _peak = best_of(5, HALF_YEAR_DAYS, local=True)
    print(f"with day-first dates and decimal commas: {local:.2f} s, {local / read:.1f} x reading ({read:.2f} s)")
    _read, tenfold, peak = best_of(2, HALF_YEAR_DAYS * 10)
    print(
        f"ten times the rows: {tenfold:.2f} s, {tenfold / whole:.1f} x; target 10 "
        f"x. Peak {peak:,.0f} MB; target 1,500 MB"
    )


if __name__ == "__main__":
    main()
