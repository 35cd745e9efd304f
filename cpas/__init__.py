"""The programme, its CPAs and mills, eligibility and double counting."""
