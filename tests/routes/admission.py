from datetime import date

from cpas.admission.evidence import save_alternative, save_barrier
from cpas.documents import add_document
from cpas.models.registry import OutsideId
from tests.routes import TEAM

OF_A_CPA = {
    **dict.fromkeys(["detail", "edit", "add_mill", "add_id", "crediting", "add_document"], TEAM),
    **dict.fromkeys(["eligibility", "facts", "attest", "additionality", "add_alternative", "analysis"], TEAM),
    **dict.fromkeys(["renew", "running", "claim", "include"], "manager"),
}
OTHERS = ["list", "new", "programme", "edit_mill", "remove_mill", "remove_id", "move", "assign"]
OTHERS += ["document", "withdraw_document", "alternative", "remove_alternative", "barrier", "remove_barrier", "dossier"]
RULES = {
    f"cpas:{name}": roles
    for name, roles in (OF_A_CPA | dict.fromkeys(OTHERS, TEAM) | {"edit_programme": "manager"}).items()
}


def arguments(world):
    cpa = world.cpa
    document = add_document(cpa, "letter.pdf", b"synthetic", date(2023, 1, 1))
    alternative = save_alternative(cpa, description="Ponds")
    decision = {"version": 1, "manager": world.people.manager, "basis": {}, "dossier": document.file}
    further = {
        "alternative": alternative.pk,
        "remove_alternative": alternative.pk,
        "barrier": "finance",
        "remove_barrier": save_barrier(cpa, "finance", explanation="No loan").pk,
        "dossier": cpa.inclusions.create(**decision).version,
        "edit_mill": cpa.supplies.get().pk,
        "remove_mill": cpa.supplies.get().pk,
        "remove_id": OutsideId.objects.create(cpa=cpa, registry="CDM", value="1").pk,
        "move": "rejected",
        "assign": "operator",
        "document": document.pk,
        "withdraw_document": document.pk,
    }
    return {f"cpas:{name}": [cpa.pk] for name in OF_A_CPA} | {
        f"cpas:{name}": [cpa.pk, value] for name, value in further.items()
    }
