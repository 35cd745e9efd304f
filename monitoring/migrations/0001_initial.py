import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("cpas", "0001_initial"),
        ("records", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Audit",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveSmallIntegerField(verbose_name="number")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("open", "Under way"),
                            ("accepted", "Period accepted"),
                            ("returned", "Period returned"),
                            ("closed", "Closed without a decision"),
                        ],
                        default="open",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("held_on", models.DateField(verbose_name="date of the audit")),
                ("on_site", models.BooleanField(default=False, verbose_name="held at the plant")),
                ("checklist", models.JSONField(default=list, verbose_name="checklist")),
                ("seed", models.CharField(blank=True, max_length=64, verbose_name="seed of the sample")),
                ("sample", models.JSONField(default=list, verbose_name="sample of readings")),
                (
                    "equipment_installed",
                    models.PositiveSmallIntegerField(
                        blank=True, null=True, verbose_name="units that replaced old ones"
                    ),
                ),
                (
                    "equipment_scrapped",
                    models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="old units scrapped"),
                ),
                (
                    "scrapping_witness",
                    models.CharField(blank=True, max_length=200, verbose_name="scrapping checked independently by"),
                ),
                ("conclusion", models.TextField(blank=True, max_length=4000, verbose_name="conclusion")),
                ("closed_at", models.DateTimeField(blank=True, null=True, verbose_name="closed at")),
                ("record", models.JSONField(blank=True, null=True)),
                (
                    "auditor",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="auditor",
                    ),
                ),
                (
                    "closed_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="closed by",
                    ),
                ),
                (
                    "job",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.job",
                    ),
                ),
                (
                    "pdf",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.storedfile",
                        verbose_name="PDF",
                    ),
                ),
            ],
            options={
                "verbose_name": "audit",
                "ordering": ["period_id", "number"],
            },
        ),
        migrations.CreateModel(
            name="CorrectiveAction",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("description", models.TextField(max_length=2000, verbose_name="what must be done")),
                ("owner", models.CharField(max_length=200, verbose_name="who does it")),
                ("due_on", models.DateField(verbose_name="due on")),
                ("response", models.TextField(blank=True, max_length=2000, verbose_name="what was done")),
                ("closed_on", models.DateField(blank=True, null=True, verbose_name="closed on")),
                (
                    "audit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="actions",
                        to="monitoring.audit",
                        verbose_name="audit",
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.storedfile",
                        verbose_name="evidence file",
                    ),
                ),
            ],
            options={
                "verbose_name": "corrective action",
                "ordering": ["due_on", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Instrument",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("channels", models.JSONField(default=list, verbose_name="what it measures")),
                ("name", models.CharField(max_length=200, verbose_name="make and model")),
                ("serial", models.CharField(max_length=100, verbose_name="serial number")),
                ("accuracy_percent", models.FloatField(verbose_name="maximum permissible error (%)")),
                (
                    "interval_months",
                    models.PositiveSmallIntegerField(default=12, verbose_name="calibration interval (months)"),
                ),
                ("installed_on", models.DateField(verbose_name="first day in service")),
                ("removed_on", models.DateField(blank=True, null=True, verbose_name="last day in service")),
                ("due_on", models.DateField(db_index=True, verbose_name="next calibration due")),
                ("withdrawn", models.BooleanField(default=False, verbose_name="withdrawn")),
                (
                    "cpa",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="instruments",
                        to="cpas.cpa",
                        verbose_name="CPA",
                    ),
                ),
                (
                    "replaces",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="replacements",
                        to="monitoring.instrument",
                        verbose_name="replaces",
                    ),
                ),
            ],
            options={
                "verbose_name": "instrument",
                "ordering": ["installed_on", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Certificate",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.CharField(max_length=100, verbose_name="certificate number")),
                ("laboratory", models.CharField(max_length=200, verbose_name="calibrated by")),
                ("calibrated_on", models.DateField(verbose_name="calibrated on")),
                ("valid_until", models.DateField(blank=True, null=True, verbose_name="valid until")),
                ("error_percent", models.FloatField(verbose_name="error found (%)")),
                ("withdrawn", models.BooleanField(default=False, verbose_name="withdrawn")),
                (
                    "added_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="added by",
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.storedfile",
                        verbose_name="certificate",
                    ),
                ),
                (
                    "instrument",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="certificates",
                        to="monitoring.instrument",
                        verbose_name="instrument",
                    ),
                ),
            ],
            options={
                "verbose_name": "calibration certificate",
                "ordering": ["calibrated_on", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Period",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveSmallIntegerField(verbose_name="number")),
                ("start", models.DateField(verbose_name="first day")),
                ("end", models.DateField(verbose_name="last day")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("collecting", "Collecting"),
                            ("submitted", "Submitted"),
                            ("audited", "Audited"),
                            ("signed_off", "Signed off"),
                            ("with_verifier", "With verifier"),
                            ("verified", "Verified"),
                            ("issued", "Issued"),
                        ],
                        db_index=True,
                        default="collecting",
                        max_length=15,
                        verbose_name="status",
                    ),
                ),
                ("cut_short", models.BooleanField(default=False, verbose_name="cut short as the CPA left")),
                ("returned_reason", models.TextField(blank=True, verbose_name="reason for return")),
                ("submitted_at", models.DateTimeField(blank=True, null=True, verbose_name="submitted at")),
                ("accepted_gaps", models.JSONField(blank=True, null=True, verbose_name="calibration gaps as accepted")),
                ("carry", models.JSONField(blank=True, null=True, verbose_name="carried forward")),
                (
                    "cpa",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="periods",
                        to="cpas.cpa",
                        verbose_name="CPA",
                    ),
                ),
                (
                    "submitted_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="submitted by",
                    ),
                ),
            ],
            options={
                "verbose_name": "monitoring period",
                "ordering": ["cpa_id", "start"],
            },
        ),
        migrations.CreateModel(
            name="Fingerprint",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("digest", models.BigIntegerField(db_index=True)),
                (
                    "period",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="fingerprints", to="monitoring.period"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Finding",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.CharField(max_length=200)),
                ("code", models.CharField(max_length=60)),
                (
                    "severity",
                    models.CharField(
                        choices=[
                            ("blocking", "Blocks sign-off"),
                            ("warning", "Needs attention"),
                            ("info", "For information"),
                        ],
                        max_length=10,
                        verbose_name="severity",
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[("open", "Open"), ("answered", "Explained"), ("accepted", "Accepted")],
                        default="open",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("message", models.JSONField(verbose_name="finding")),
                ("cure", models.JSONField(null=True, verbose_name="what would cure it")),
                ("words", models.TextField()),
                ("channel", models.CharField(blank=True, max_length=40, verbose_name="channel")),
                ("start", models.DateField(null=True, verbose_name="first day")),
                ("end", models.DateField(null=True, verbose_name="last day")),
                ("tonnes_at_stake", models.FloatField(null=True, verbose_name="at stake (tCO₂e)")),
                ("acceptable", models.BooleanField(default=True)),
                (
                    "period",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="findings",
                        to="monitoring.period",
                        verbose_name="monitoring period",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Explanation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.CharField(max_length=200, verbose_name="key")),
                ("finding", models.TextField(verbose_name="finding")),
                ("text", models.TextField(verbose_name="explanation")),
                ("accepts", models.BooleanField(default=False, verbose_name="accepts the finding")),
                ("written_at", models.DateTimeField(default=django.utils.timezone.now, verbose_name="written at")),
                ("withdrawn", models.BooleanField(default=False, verbose_name="withdrawn")),
                (
                    "file",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.storedfile",
                        verbose_name="evidence file",
                    ),
                ),
                (
                    "written_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="written by",
                    ),
                ),
                (
                    "period",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="explanations",
                        to="monitoring.period",
                        verbose_name="monitoring period",
                    ),
                ),
            ],
            options={
                "verbose_name": "explanation",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Deviation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reason", models.TextField(max_length=2000, verbose_name="reason")),
                ("evidence", models.CharField(blank=True, max_length=300, verbose_name="evidence")),
                ("declared_at", models.DateTimeField(default=django.utils.timezone.now, verbose_name="recorded at")),
                ("withdrawn", models.BooleanField(default=False, verbose_name="withdrawn")),
                ("start", models.DateField(verbose_name="first day")),
                ("start_time", models.TimeField(blank=True, null=True, verbose_name="from the time")),
                ("end", models.DateField(verbose_name="last day")),
                ("end_time", models.TimeField(blank=True, null=True, verbose_name="until the time")),
                ("channel", models.CharField(max_length=40, verbose_name="channel")),
                (
                    "method",
                    models.CharField(
                        choices=[
                            ("backup_meter", "A backup meter"),
                            ("logbook", "A logbook"),
                            ("rated_maximum", "The instrument's rated maximum"),
                            ("interval_bounds", "The bounds of the period's confidence interval"),
                        ],
                        max_length=20,
                        verbose_name="method",
                    ),
                ),
                ("value", models.FloatField(blank=True, null=True, verbose_name="value")),
                ("unit", models.CharField(blank=True, max_length=20, verbose_name="unit")),
                (
                    "declared_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="recorded by",
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.storedfile",
                        verbose_name="evidence file",
                    ),
                ),
                (
                    "period",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="%(class)ss",
                        to="monitoring.period",
                        verbose_name="monitoring period",
                    ),
                ),
            ],
            options={
                "verbose_name": "deviation",
                "ordering": ["start", "pk"],
            },
        ),
        migrations.CreateModel(
            name="DeclaredZero",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reason", models.TextField(max_length=2000, verbose_name="reason")),
                ("evidence", models.CharField(blank=True, max_length=300, verbose_name="evidence")),
                ("declared_at", models.DateTimeField(default=django.utils.timezone.now, verbose_name="recorded at")),
                ("withdrawn", models.BooleanField(default=False, verbose_name="withdrawn")),
                ("channel", models.CharField(max_length=40, verbose_name="channel")),
                (
                    "declared_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="recorded by",
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.storedfile",
                        verbose_name="evidence file",
                    ),
                ),
                (
                    "period",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="%(class)ss",
                        to="monitoring.period",
                        verbose_name="monitoring period",
                    ),
                ),
            ],
            options={
                "verbose_name": "declared zero",
                "ordering": ["pk"],
            },
        ),
        migrations.AddField(
            model_name="audit",
            name="period",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="audits",
                to="monitoring.period",
                verbose_name="monitoring period",
            ),
        ),
        migrations.CreateModel(
            name="Reminder",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.CharField(max_length=80)),
                ("message", models.JSONField()),
                ("path", models.CharField(max_length=200)),
                ("sent_at", models.DateTimeField(null=True)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Review",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("inputs", models.CharField(blank=True, max_length=64)),
                ("calculated_at", models.DateTimeField(null=True)),
                ("through", models.DateField(null=True)),
                ("credits", models.PositiveIntegerField(null=True)),
                ("estimate_t", models.FloatField(null=True)),
                ("terms", models.JSONField(default=dict)),
                ("carry", models.JSONField(null=True)),
                ("days", models.JSONField(default=list)),
                (
                    "job",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="records.job"
                    ),
                ),
                (
                    "period",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="review", to="monitoring.period"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Shutdown",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reason", models.TextField(max_length=2000, verbose_name="reason")),
                ("evidence", models.CharField(blank=True, max_length=300, verbose_name="evidence")),
                ("declared_at", models.DateTimeField(default=django.utils.timezone.now, verbose_name="recorded at")),
                ("withdrawn", models.BooleanField(default=False, verbose_name="withdrawn")),
                ("start", models.DateField(verbose_name="first day")),
                ("start_time", models.TimeField(blank=True, null=True, verbose_name="from the time")),
                ("end", models.DateField(verbose_name="last day")),
                ("end_time", models.TimeField(blank=True, null=True, verbose_name="until the time")),
                ("channels", models.JSONField(blank=True, default=list, verbose_name="meters that stood still")),
                (
                    "declared_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="recorded by",
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.storedfile",
                        verbose_name="evidence file",
                    ),
                ),
                (
                    "period",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="%(class)ss",
                        to="monitoring.period",
                        verbose_name="monitoring period",
                    ),
                ),
            ],
            options={
                "verbose_name": "shutdown",
                "ordering": ["start", "pk"],
            },
        ),
        migrations.CreateModel(
            name="SludgeUse",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reason", models.TextField(max_length=2000, verbose_name="reason")),
                ("evidence", models.CharField(blank=True, max_length=300, verbose_name="evidence")),
                ("declared_at", models.DateTimeField(default=django.utils.timezone.now, verbose_name="recorded at")),
                ("withdrawn", models.BooleanField(default=False, verbose_name="withdrawn")),
                (
                    "end_use",
                    models.CharField(
                        choices=[
                            ("none", "No final sludge"),
                            ("soil_application", "Applied to soil, aerobically"),
                            ("combusted", "Burnt under control"),
                            ("landfill_with_recovery", "Landfill with gas recovery"),
                            ("managed_anaerobic", "Managed anaerobic landfill"),
                            ("semi_aerobic", "Managed semi-aerobic landfill"),
                            ("unmanaged_deep", "Unmanaged deep site"),
                            ("unmanaged_shallow", "Unmanaged shallow site or stockpile"),
                        ],
                        max_length=30,
                        verbose_name="end use",
                    ),
                ),
                ("tonnes", models.FloatField(blank=True, null=True, verbose_name="amount (t)")),
                (
                    "declared_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="recorded by",
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.storedfile",
                        verbose_name="evidence file",
                    ),
                ),
                (
                    "period",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="%(class)ss",
                        to="monitoring.period",
                        verbose_name="monitoring period",
                    ),
                ),
            ],
            options={
                "verbose_name": "end use of sludge",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Training",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("held_on", models.DateField(verbose_name="held on")),
                ("topic", models.CharField(max_length=200, verbose_name="topic")),
                ("attendees", models.TextField(max_length=2000, verbose_name="who attended")),
                ("trainer", models.CharField(blank=True, max_length=200, verbose_name="trainer")),
                ("withdrawn", models.BooleanField(default=False, verbose_name="withdrawn")),
                (
                    "cpa",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="trainings",
                        to="cpas.cpa",
                        verbose_name="CPA",
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.storedfile",
                        verbose_name="attendance sheet",
                    ),
                ),
            ],
            options={
                "verbose_name": "training record",
                "ordering": ["held_on", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Upload",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=255, verbose_name="name")),
                ("by_hand", models.BooleanField(default=False, verbose_name="entered by hand")),
                ("uploaded_by", models.TextField(verbose_name="uploaded by")),
                ("uploaded_at", models.DateTimeField(default=django.utils.timezone.now, verbose_name="uploaded at")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("reading", "Being read"),
                            ("mapping", "Needs your answer"),
                            ("conflict", "Disagrees with earlier data"),
                            ("accepted", "In use"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="reading",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("mapping", models.JSONField(default=dict, verbose_name="how it is read")),
                ("layout", models.CharField(blank=True, max_length=64, verbose_name="layout")),
                ("correction_reason", models.TextField(blank=True, verbose_name="reason for the correction")),
                ("replacement_reason", models.TextField(blank=True, verbose_name="reason for reading it again")),
                ("sequence", models.PositiveIntegerField(null=True, verbose_name="order of acceptance")),
                ("row_count", models.PositiveIntegerField(default=0, verbose_name="rows")),
                ("covered", models.JSONField(default=list, verbose_name="channels and times")),
                ("withdrawal_reason", models.TextField(blank=True, verbose_name="reason for withdrawal")),
                (
                    "locked_when_accepted",
                    models.JSONField(default=list, verbose_name="periods locked when it was accepted"),
                ),
                (
                    "locked_when_withdrawn",
                    models.JSONField(default=list, verbose_name="periods locked when it was withdrawn"),
                ),
                ("inspection", models.JSONField(default=dict)),
                (
                    "file",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.storedfile",
                        verbose_name="original file",
                    ),
                ),
                (
                    "job",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to="records.job"
                    ),
                ),
                (
                    "parquet",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.storedfile",
                        verbose_name="readings",
                    ),
                ),
                (
                    "period",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="uploads",
                        to="monitoring.period",
                        verbose_name="monitoring period",
                    ),
                ),
                (
                    "replaces",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="monitoring.upload",
                        verbose_name="replaces",
                    ),
                ),
            ],
            options={
                "verbose_name": "upload",
                "ordering": ["pk"],
            },
        ),
        migrations.AddConstraint(
            model_name="instrument",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("accuracy_percent__gt", 0), ("accuracy_percent__lt", 100), ("interval_months__gt", 0)
                ),
                name="instrument_has_error_and_interval",
            ),
        ),
        migrations.AddConstraint(
            model_name="certificate",
            constraint=models.CheckConstraint(
                condition=models.Q(("error_percent__gte", 0), ("error_percent__lt", 100)),
                name="error_found_is_a_percentage",
            ),
        ),
        migrations.AddConstraint(
            model_name="period",
            constraint=models.UniqueConstraint(fields=("cpa", "number"), name="one_period_per_number"),
        ),
        migrations.AddConstraint(
            model_name="period",
            constraint=models.CheckConstraint(
                condition=models.Q(("end__gte", models.F("start"))), name="period_ends_after_start"
            ),
        ),
        migrations.AddConstraint(
            model_name="finding",
            constraint=models.UniqueConstraint(fields=("period", "key"), name="one_finding_per_key"),
        ),
        migrations.AddConstraint(
            model_name="audit",
            constraint=models.UniqueConstraint(fields=("period", "number"), name="one_audit_per_number"),
        ),
        migrations.AddConstraint(
            model_name="audit",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state", "open")), fields=("period",), name="one_open_audit"
            ),
        ),
        migrations.AddConstraint(
            model_name="reminder",
            constraint=models.UniqueConstraint(fields=("key", "user"), name="one_reminder_per_person"),
        ),
    ]
