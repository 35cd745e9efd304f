from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

MILL_TAKEN = (
    "NOT NEW.released AND EXISTS (SELECT 1 FROM cpas_reservation held WHERE held.mill_id = NEW.mill_id "
    'AND held.cpa_id <> NEW.cpa_id AND NOT held.released AND held.start <= NEW."end" AND held."end" >= NEW.start)'
)
# Without the lock, two transactions would each miss the other's uncommitted row.
LOCK_MILL = "PERFORM 1 FROM cpas_mill WHERE id = NEW.mill_id FOR NO KEY UPDATE;"
TAKEN = "A mill cannot feed two CPAs for the same days"
RULES = [
    ("cpas_reservation", "insert", LOCK_MILL, MILL_TAKEN, TAKEN),
    ("cpas_reservation", "update", LOCK_MILL, MILL_TAKEN, TAKEN),
    ("cpas_cpa", "update", "", "NEW.reference_key <> OLD.reference_key", "A unique ID never changes"),
]


def add_triggers(apps: object, editor: BaseDatabaseSchemaEditor) -> None:
    for table, event, lock, broken, refusal in RULES:
        name = f"{table}_check_{event}"
        body = f"WHEN {broken} BEGIN SELECT RAISE(ABORT, '{refusal}'); END"
        if editor.connection.vendor == "postgresql":
            editor.execute(
                f"CREATE OR REPLACE FUNCTION {name}() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN {lock} "
                f"IF {broken} THEN RAISE integrity_constraint_violation USING MESSAGE = '{refusal}'; END IF; "
                "RETURN NEW; END $$"
            )
            body = f"EXECUTE FUNCTION {name}()"
        editor.execute(f"CREATE TRIGGER {name} BEFORE {event} ON {table} FOR EACH ROW {body}")


class Migration(migrations.Migration):
    dependencies = [("cpas", "0001_initial")]
    operations = [migrations.RunPython(add_triggers)]
