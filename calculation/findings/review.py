"""Every finding that follows from the monitoring rules."""

from calculation.finding import Finding
from calculation.findings.aeration import aeration_findings
from calculation.findings.biogas import biogas_findings
from calculation.findings.claim import claim_findings, monitored_claim_findings
from calculation.findings.readings import channel_findings
from calculation.meters import Meters
from calculation.result import Result


def review(meters: Meters, result: Result) -> list[Finding]:
    plant, reviews = meters.graph.plant, [claim_findings, aeration_findings]
    if plant.stage == "ex_post":
        reviews += [channel_findings, monitored_claim_findings] + [biogas_findings] * plant.recovers_biogas
    return [finding for findings in reviews for finding in findings(meters, result)]
