"""Slips in the PoA-DD, and what is used in their place."""

from calculation.result import Slip

SLIPS = {
    "grid_factor": Slip("The grid factor is 0.743 tCO₂/kWh.", "0.743 tCO₂/MWh."),
    "kg_to_t": Slip("C₁ and C₃, which turn kilograms into tonnes, are 0.0001.", "0.001."),
    "butane": Slip("Butane weighs 66 kg/kmol.", "58 kg/kmol."),
    "lpg_fractions": Slip("m₁ and m₂ are per cent in one place and mol/mol in another.", "Fractions throughout."),
    "cogeneration": Slip(
        "Cogenerated electricity is in MWh in the table and in GWh in the equation.", "Converted, at 3.6 TJ per GWh."
    ),
    "equation_numbers": Slip("Ex-post reductions follow equations 21 and 19.", "Equations 22 and 20."),
    "retrofit_date": Slip(
        "In AMS-I.D cases 2 and 3 the baseline output is 0 from the retrofit date, which would raise credits.",
        "No reductions from that date.",
    ),
    "capture_efficiency": Slip("CFE_ww has no value.", "0.9."),
    "boundary": Slip(
        "The boundary runs from 97°E to 141°E, though Indonesia reaches 95°E and the box holds other countries.",
        "The box stays the programme's boundary, and a site's country is checked as well.",
    ),
}
