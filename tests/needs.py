"""What some tests need from the machine. Absent, they skip with the reason; in CI they fail."""

import os
import shutil
from pathlib import Path

import pytest

CASES = Path(__file__).parent / "cases"


def absent(reason):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def program(*names):
    return next(filter(None, map(shutil.which, names)), None) or absent(f"{names[0]} is not installed")


def setting(name, meaning):
    return os.environ.get(name) or absent(f"{name} is not set ({meaning})")


def public_data():
    return Path(setting("POA_PUBLIC_DATA", "the folder of public mill, registry and logger files"))
