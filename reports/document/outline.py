"""The report's sections, from which both its headings and its contents are made."""

SECTIONS = {
    "A": (
        "Description of the CPA",
        [
            "Purpose and summary",
            "Participants",
            "Location",
            "Technology",
            "Methodologies and tools",
            "Crediting period",
        ],
    ),
    "B": (
        "Implementation",
        [
            "Status of implementation",
            "Shutdowns",
            "Deviations",
            "Changes",
            "Gaps in the data",
            "Findings and their effect",
            "Forward actions of earlier verifications",
        ],
    ),
    "C": ("Monitoring system", ["Organisation and data flow", "Metering points", "Quality assurance", "Calibration"]),
    "D": (
        "Data and parameters",
        [
            "Fixed parameters",
            "Monitored parameters",
            "Samples and their precision",
            "Flare hours",
            "Aeration hours",
            "Monthly values",
            "Daily values",
        ],
    ),
    "E": (
        "Calculation of emission reductions",
        [
            "Baseline emissions",
            "Project emissions",
            "Leakage",
            "Emission reductions",
            "Actual against estimate",
            "Remarks on the difference",
            "Small-scale limits",
            "Corrections to the design document",
        ],
    ),
    "F": ("Audit and sign-off", ["Data audits", "Sign-off", "Files that this report rests on"]),
}

HEADINGS = {
    number: f"{number[0]}.{number[1:]} {title}"
    for letter, (heading, parts) in SECTIONS.items()
    for number, title in [(letter, heading), *((f"{letter}{at}", part) for at, part in enumerate(parts, 1))]
}
