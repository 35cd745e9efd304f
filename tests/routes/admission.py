from datetime import date

from cpas.documents import add_document
from cpas.models.registry import OutsideId
from tests.routes import TEAM

OF_A_CPA = {
    **dict.fromkeys(["detail", "edit", "add_mill", "add_id", "crediting", "add_document"], TEAM),
    **dict.fromkeys(["renew", "running", "claim"], "manager"),
}
OTHERS = ["list", "new", "programme", "edit_mill", "remove_mill", "remove_id", "move", "assign"]
OTHERS += ["document", "withdraw_document"]
RULES = {
    f"cpas:{name}": roles
    for name, roles in (OF_A_CPA | dict.fromkeys(OTHERS, TEAM) | {"edit_programme": "manager"}).items()
}


def arguments(world):
    cpa = world.cpa
    document = add_document(cpa, "letter.pdf", b"synthetic", date(2023, 1, 1))
    further = {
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
