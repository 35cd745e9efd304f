import re
from pathlib import Path

from pydantic import BaseModel

from calculation import catalogue
from calculation.channels import CHANNELS
from calculation.plant import description, energy, events, treatment, uses

DOCS = Path(__file__).parents[2] / "docs"


def test_the_methodology_page_is_what_the_definitions_give():
    assert (DOCS / "methodology.md").read_text() == "\n".join(catalogue.markdown()) + "\n"


def test_every_module_of_equations_is_in_the_catalogue():
    folder = Path(catalogue.__file__).parent / "equations"
    defining = {path.stem for path in folder.glob("*.py") if re.search(r"\bEquation\(", path.read_text())}
    assert defining <= catalogue.equations().keys()


def test_every_numbered_equation_can_be_found_by_its_number():
    equations = [item for items in catalogue.equations().values() for item in items]
    assert {item.h for item in equations} == {None, *range(1, 23)}
    assert {item.i for item in equations} == {None, *range(1, 15)}


def test_the_manual_names_every_key_and_channel_of_the_plant_file():
    models = [item for module in (description, energy, events, treatment, uses) for item in vars(module).values()]
    models = [item for item in models if isinstance(item, type) and issubclass(item, BaseModel)]
    keys = {key for model in models if model.__name__ not in ("Parameters", "FileSpec") for key in model.model_fields}
    channels = {name for name, channel in CHANNELS.items() if not channel.checks and not channel.backs_up}
    assert (keys | channels) - set(re.findall(r"\w+", (DOCS / "plant-file.md").read_text())) == set()
