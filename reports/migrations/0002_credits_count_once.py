"""Rules over several rows, which neither a check nor a unique constraint can state on both databases."""

from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

from records.changes import WRITE_LOCK

# Table, then each refusal with the condition on the written row, NEW, that brings it about.
RULES = {
    "reports_opinion": {
        "A day is verified only once": """
            NEW.outcome = 'positive' AND NEW.withdrawn_at IS NULL AND EXISTS (
                SELECT 1 FROM reports_opinion other
                WHERE other.id <> NEW.id AND other.cpa_id = NEW.cpa_id
                AND other.outcome = 'positive' AND other.withdrawn_at IS NULL
                AND other.first_day <= NEW.last_day AND other.last_day >= NEW.first_day)""",
        "Issued credits need a standing positive opinion": """
            (NEW.outcome <> 'positive' OR NEW.withdrawn_at IS NOT NULL) AND EXISTS (
                SELECT 1 FROM reports_issuance issuance
                JOIN reports_verifiedvintage vintage ON vintage.id = issuance.vintage_id
                WHERE vintage.opinion_id = NEW.id AND issuance.voided_at IS NULL)""",
    },
    "reports_verifiedvintage": {
        "No more is issued than was verified": """
            NEW.tonnes < (SELECT SUM(tonnes) FROM reports_issuance WHERE vintage_id = NEW.id AND voided_at IS NULL)""",
    },
    "reports_issuance": {
        "A serial number is recorded only once": """
            NEW.voided_at IS NULL AND EXISTS (
                SELECT 1 FROM reports_issuance other
                WHERE other.id <> NEW.id AND other.series_key = NEW.series_key AND other.voided_at IS NULL
                AND other.first_serial <= NEW.last_serial AND other.last_serial >= NEW.first_serial)""",
        "No more is issued than was verified": """
            (SELECT SUM(tonnes) FROM reports_issuance WHERE vintage_id = NEW.vintage_id AND voided_at IS NULL)
            > (SELECT tonnes FROM reports_verifiedvintage WHERE id = NEW.vintage_id)""",
        "Issued credits need a standing positive opinion": """
            NEW.voided_at IS NULL AND EXISTS (
                SELECT 1 FROM reports_verifiedvintage vintage
                JOIN reports_opinion opinion ON opinion.id = vintage.opinion_id
                WHERE vintage.id = NEW.vintage_id
                AND (opinion.outcome <> 'positive' OR opinion.withdrawn_at IS NOT NULL))""",
    },
}


def add_triggers(apps: object, editor: BaseDatabaseSchemaEditor) -> None:
    for table, rules in RULES.items():
        if editor.connection.vendor == "postgresql":
            checks = " ".join(
                f"IF {condition} THEN RAISE integrity_constraint_violation USING MESSAGE = '{refusal}'; END IF;"
                for refusal, condition in rules.items()
            )
            # The lock makes a second writer wait, and then see what the first one committed.
            editor.execute(
                f"CREATE OR REPLACE FUNCTION {table}_check() RETURNS trigger LANGUAGE plpgsql AS "
                f"$$ BEGIN PERFORM pg_advisory_xact_lock({WRITE_LOCK}); {checks} RETURN NULL; END $$"
            )
            body = f"EXECUTE FUNCTION {table}_check()"
        else:
            checks = " ".join(
                f"SELECT RAISE(ABORT, '{refusal}') WHERE {condition};" for refusal, condition in rules.items()
            )
            body = f"BEGIN {checks} END"
        for event in ("insert", "update"):
            editor.execute(f"CREATE TRIGGER {table}_on_{event} AFTER {event} ON {table} FOR EACH ROW {body}")


class Migration(migrations.Migration):
    dependencies = [("reports", "0001_initial")]
    operations = [migrations.RunPython(add_triggers)]
