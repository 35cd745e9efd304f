"""A CPA's plant: its description in versions, the determination of its baseline, and its ex-ante estimate."""

from cpas.design.determination import determination_of, determine_baseline
from cpas.design.estimates import (
    estimate_for_days,
    estimated_by_vintage,
    refresh_estimate,
    save_estimate,
    yearly_estimate,
)
from cpas.design.summary import summary_of
from cpas.design.versions import describe_plant, design_changes, design_in_force, save_design

__all__ = [
    "describe_plant",
    "design_changes",
    "design_in_force",
    "determination_of",
    "determine_baseline",
    "estimate_for_days",
    "estimated_by_vintage",
    "refresh_estimate",
    "save_design",
    "save_estimate",
    "summary_of",
    "yearly_estimate",
]
