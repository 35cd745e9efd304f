"""The plant description: what a plant file holds, and what the database produces for a CPA."""

from calculation.plant.description import Plant
from calculation.plant.files import FileSpec
from calculation.plant.needs import needed_channels
from calculation.plant.validation import parse_plant, plant_problems

__all__ = ["FileSpec", "Plant", "needed_channels", "parse_plant", "plant_problems"]
