from records.files import store_file
from reports.models.verification import Attachment
from reports.verification.opinions import record_opinion
from reports.verification.requests import raise_request
from tests.reports.builders import released, untypeset
from tests.reports.claims import issue
from tests.routes import TEAM

BOTH_SIDES = f"{TEAM} verifier"
RULES = {
    "reports:verifier_home": "verifier",
    "reports:raise_request": "verifier",
    "reports:record_opinion": "verifier",
    "reports:withdraw_opinion": "verifier",
    "reports:requests": BOTH_SIDES,
    "reports:request": BOTH_SIDES,
    "reports:request_attachment": BOTH_SIDES,
    "reports:opinion_file": BOTH_SIDES,
    "reports:ledger": TEAM,
    "reports:verification_status": TEAM,
    "reports:cpa_credits": TEAM,
    "reports:issuances": TEAM,
    "reports:issuance": TEAM,
    "reports:issuance_file": TEAM,
    "reports:holders": TEAM,
    "reports:record_issuance": "manager",
    "reports:void_issuance": "manager",
    "reports:shares": "manager",
}


def arguments(world):
    people, file = world.people, store_file("evidence.pdf", b"%PDF")
    with untypeset():
        report = released(world.period, people, world.run_jobs)
    request = raise_request(report, people.verifier, "FAR", "Spare meter", "Keep one on site.", files=[file])
    tonnes = {2024: 1}
    opinion = record_opinion(report, people.verifier, "positive", "Fairly stated.", tonnes, file)
    issuance = issue(opinion.vintages.get(), people, 1, file=file)
    subjects = {
        "raise_request record_opinion": report,
        "withdraw_opinion opinion_file": opinion,
        "request": request,
        "request_attachment": Attachment.objects.get(),
        "cpa_credits shares": world.cpa,
        "issuance issuance_file void_issuance": issuance,
        "record_issuance": issuance.vintage,
    }
    return {f"reports:{name}": [subject.pk] for names, subject in subjects.items() for name in names.split()}
