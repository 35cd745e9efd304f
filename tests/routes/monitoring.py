from datetime import date

from monitoring.audits.conduct import start_audit
from monitoring.audits.follow_up import add_action, add_training
from monitoring.declarations import declare_shutdown
from monitoring.findings import explain
from tests.monitoring.builders import give_certificate, give_instrument, upload_case
from tests.routes import TEAM

MILL = f"{TEAM} operator"
_RULES = {
    "operator": "operator_home",
    MILL: "period charts submit finding withdraw_explanation declare withdraw_declaration evidence "
    "plan instrument action",
    TEAM: "periods findings audits actions cpa_periods return start_audit audit add_action add_training "
    "withdraw_training add_instrument edit_instrument replace_instrument withdraw_instrument withdraw_certificate",
}
RULES = {f"monitoring:{name}": roles for roles, names in _RULES.items() for name in names.split()}


def arguments(world):
    cpa, period, staff = world.cpa, world.period, world.people.staff
    upload_case(period, world.run_jobs)
    finding, instrument, day = period.findings.first(), give_instrument(cpa), date(2024, 1, 5)
    certificate, audit = give_certificate(instrument, staff), start_audit(period, staff)
    shutdown = declare_shutdown(period, staff, start=day, end=day, reason="Holiday", evidence="Logbook")
    given = {
        "period charts submit return start_audit": [period.pk],
        "plan cpa_periods add_training add_instrument": [cpa.pk],
        "instrument edit_instrument replace_instrument withdraw_instrument": [instrument.pk],
        "audit add_action": [audit.pk],
        "finding": [period.pk, finding.key],
        "withdraw_explanation": [explain(finding, staff, "Known.").pk],
        "declare": [period.pk, "shutdown"],
        "withdraw_declaration": ["shutdown", shutdown.pk],
        "evidence": ["certificate", certificate.pk],
        "withdraw_certificate": [certificate.pk],
        "action": [add_action(audit, "Mend the logger", "Mill manager", cpa.today()).pk],
        "withdraw_training": [add_training(cpa, held_on=day, topic="Sampling", attendees="Lab staff").pk],
    }
    return {f"monitoring:{name}": values for names, values in given.items() for name in names.split()}
