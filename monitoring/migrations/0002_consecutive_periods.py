"""A CPA's periods have no gap and no overlap, so no day can be claimed twice."""

from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

REFUSAL = "Monitoring periods are consecutive: no gap, no overlap"
OTHERS = "SELECT 1 FROM monitoring_period p WHERE p.cpa_id = NEW.cpa_id"


def add_triggers(apps: object, editor: BaseDatabaseSchemaEditor) -> None:
    postgresql = editor.connection.vendor == "postgresql"
    day_after = "{} + 1" if postgresql else "date({}, '+1 day')"
    follows, precedes = day_after.format('p."end"'), day_after.format('NEW."end"')
    refused = {
        "insert": f'EXISTS ({OTHERS} AND p.start <= NEW."end" AND NEW.start <= p."end") OR '
        f"(EXISTS ({OTHERS}) AND NOT EXISTS ({OTHERS} AND (NEW.start = {follows} OR p.start = {precedes})))",
        # A period ends on another day only while it is collecting, and if it is the last or is cut short as the last.
        "update": 'NEW.cpa_id <> OLD.cpa_id OR NEW.start <> OLD.start OR (NEW."end" <> OLD."end" AND '
        f"(OLD.state <> 'collecting' OR EXISTS ({OTHERS} AND p.start > OLD.start AND NOT "
        """(NEW.cut_short AND NEW."end" < OLD."end" AND p.state = 'collecting'))))""",
        "delete": "1 = 1",
    }
    for event, condition in refused.items():
        name = f"monitoring_period_{event}"
        body = f"WHEN {condition} BEGIN SELECT RAISE(ABORT, '{REFUSAL}'); END"
        if postgresql:
            editor.execute(
                f"CREATE OR REPLACE FUNCTION {name}() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN "
                "PERFORM 1 FROM cpas_cpa WHERE id = NEW.cpa_id FOR NO KEY UPDATE; "
                f"IF {condition} THEN RAISE integrity_constraint_violation USING MESSAGE = '{REFUSAL}'; END IF; "
                "RETURN NEW; END $$"
            )
            body = f"EXECUTE FUNCTION {name}()"
        editor.execute(f"CREATE TRIGGER {name} BEFORE {event} ON monitoring_period FOR EACH ROW {body}")


class Migration(migrations.Migration):
    dependencies = [("monitoring", "0001_initial")]
    operations = [migrations.RunPython(add_triggers)]
