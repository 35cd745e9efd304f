"""A CPA's plant: its description in versions, the determination of its baseline, and its ex-ante estimate."""

from cpas.design.versions import describe_plant, design_changes, design_in_force, save_design

__all__ = ["describe_plant", "design_changes", "design_in_force", "save_design"]
