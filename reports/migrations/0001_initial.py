import django.db.models.deletion
import django.db.models.expressions
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0001_initial"),
        ("cpas", "0001_initial"),
        ("monitoring", "0001_initial"),
        ("records", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Consolidation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("first_day", models.DateField(verbose_name="first day")),
                ("last_day", models.DateField(verbose_name="last day")),
                ("requested_at", models.DateTimeField(default=django.utils.timezone.now, verbose_name="requested at")),
                (
                    "archive",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.storedfile",
                        verbose_name="member reports",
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
                (
                    "requested_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="requested by",
                    ),
                ),
            ],
            options={
                "verbose_name": "programme report",
            },
        ),
        migrations.CreateModel(
            name="Issuance",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("tonnes", models.PositiveIntegerField(verbose_name="issued (tCO₂e)")),
                ("series", models.CharField(blank=True, max_length=100, verbose_name="series")),
                ("series_key", models.TextField(blank=True, verbose_name="series as compared")),
                ("first_serial", models.PositiveBigIntegerField(verbose_name="first serial number")),
                ("last_serial", models.PositiveBigIntegerField(verbose_name="last serial number")),
                ("issued_on", models.DateField(db_index=True, verbose_name="issued on")),
                ("reference", models.CharField(blank=True, max_length=100, verbose_name="registry's reference")),
                ("recorded_at", models.DateTimeField(default=django.utils.timezone.now, verbose_name="recorded at")),
                ("voided_at", models.DateTimeField(blank=True, null=True, verbose_name="voided at")),
                ("voided_reason", models.TextField(blank=True, verbose_name="reason for voiding")),
                (
                    "file",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.storedfile",
                        verbose_name="registry's notice",
                    ),
                ),
                (
                    "recorded_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="recorded by",
                    ),
                ),
            ],
            options={
                "verbose_name": "issuance",
            },
        ),
        migrations.CreateModel(
            name="Allocation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("holder", models.CharField(max_length=200, verbose_name="holder")),
                ("percent", models.DecimalField(decimal_places=4, max_digits=7, verbose_name="share (%)")),
                ("tonnes", models.PositiveIntegerField(verbose_name="credits (tCO₂e)")),
                (
                    "issuance",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="allocations",
                        to="reports.issuance",
                        verbose_name="issuance",
                    ),
                ),
            ],
            options={
                "verbose_name": "allocation",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Member",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("done", models.BooleanField(default=False)),
                (
                    "consolidation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="members", to="reports.consolidation"
                    ),
                ),
                (
                    "cpa",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="cpas.cpa"),
                ),
                (
                    "job",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="records.job"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Narrative",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "summary",
                    models.TextField(
                        blank=True,
                        help_text="What the plant does, and what happened to the wastewater before.",
                        max_length=20000,
                        verbose_name="A.1 Purpose and summary",
                    ),
                ),
                (
                    "technology",
                    models.TextField(
                        blank=True,
                        help_text="The equipment as built: makes, sizes and capacities.",
                        max_length=20000,
                        verbose_name="A.4 Technology",
                    ),
                ),
                (
                    "implementation",
                    models.TextField(
                        blank=True,
                        help_text="Construction and commissioning dates, and how the plant ran in this period.",
                        max_length=20000,
                        verbose_name="B.1 Status of implementation",
                    ),
                ),
                (
                    "changes",
                    models.TextField(
                        blank=True,
                        help_text="Changes to the plant or the monitoring plan since inclusion.",
                        max_length=20000,
                        verbose_name="B.4 Changes",
                    ),
                ),
                (
                    "monitoring",
                    models.TextField(
                        blank=True,
                        help_text="Who reads, records and checks the data, and what is done in an emergency.",
                        max_length=20000,
                        verbose_name="C.1 Organisation and data flow",
                    ),
                ),
                (
                    "quality",
                    models.TextField(
                        blank=True,
                        help_text="Procedures, training and archiving at the plant.",
                        max_length=20000,
                        verbose_name="C.3 Quality assurance",
                    ),
                ),
                (
                    "remarks",
                    models.TextField(
                        blank=True,
                        help_text="Why the result is above or below the estimate.",
                        max_length=20000,
                        verbose_name="E.6 Remarks on the difference from the estimate",
                    ),
                ),
                (
                    "period",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="narrative",
                        to="monitoring.period",
                        verbose_name="monitoring period",
                    ),
                ),
            ],
            options={
                "verbose_name": "report narrative",
            },
        ),
        migrations.CreateModel(
            name="Report",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveSmallIntegerField(verbose_name="version")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("preparing", "Being prepared"),
                            ("draft", "Draft"),
                            ("signed_off", "Signed off"),
                            ("released", "Released"),
                            ("superseded", "Superseded"),
                        ],
                        default="preparing",
                        max_length=15,
                        verbose_name="status",
                    ),
                ),
                ("reason", models.TextField(blank=True, verbose_name="reason for this version")),
                ("credits", models.PositiveIntegerField(blank=True, null=True, verbose_name="credits (tCO₂e)")),
                ("vintages", models.JSONField(blank=True, default=dict, verbose_name="credits by vintage")),
                (
                    "carry_changed",
                    models.BooleanField(default=False, verbose_name="an earlier period was corrected since"),
                ),
                ("prepared_at", models.DateTimeField(default=django.utils.timezone.now, verbose_name="prepared at")),
                ("signed_at", models.DateTimeField(blank=True, null=True, verbose_name="signed off at")),
                ("released_at", models.DateTimeField(blank=True, null=True, verbose_name="released at")),
                ("superseded_at", models.DateTimeField(blank=True, null=True, verbose_name="superseded at")),
                (
                    "draft_pdf",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.storedfile",
                        verbose_name="draft that was signed off",
                    ),
                ),
                (
                    "hours",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.storedfile",
                        verbose_name="hourly values",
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
                    "pack",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.storedfile",
                        verbose_name="verification pack",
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
                (
                    "period",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reports",
                        to="monitoring.period",
                        verbose_name="monitoring period",
                    ),
                ),
                (
                    "prepared_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="prepared by",
                    ),
                ),
                (
                    "record",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.storedfile",
                        verbose_name="frozen calculation",
                    ),
                ),
                (
                    "signed_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="signed off by",
                    ),
                ),
                (
                    "summary",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.storedfile",
                        verbose_name="result",
                    ),
                ),
                (
                    "workbook",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.storedfile",
                        verbose_name="workbook",
                    ),
                ),
            ],
            options={
                "verbose_name": "monitoring report",
            },
        ),
        migrations.CreateModel(
            name="Opinion",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("first_day", models.DateField(verbose_name="first day")),
                ("last_day", models.DateField(verbose_name="last day")),
                (
                    "outcome",
                    models.CharField(
                        choices=[("positive", "Positive"), ("negative", "Negative")],
                        max_length=10,
                        verbose_name="opinion",
                    ),
                ),
                ("statement", models.TextField(verbose_name="statement")),
                ("recorded_at", models.DateTimeField(default=django.utils.timezone.now, verbose_name="recorded at")),
                ("withdrawn_at", models.DateTimeField(blank=True, null=True, verbose_name="withdrawn at")),
                ("withdrawn_reason", models.TextField(blank=True, verbose_name="reason for withdrawal")),
                (
                    "author",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="recorded by",
                    ),
                ),
                (
                    "body",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.organisation",
                        verbose_name="verification body",
                    ),
                ),
                (
                    "cpa",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="opinions",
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
                        verbose_name="verification report",
                    ),
                ),
                (
                    "report",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="opinions",
                        to="reports.report",
                        verbose_name="monitoring report",
                    ),
                ),
            ],
            options={
                "verbose_name": "verification opinion",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Contribution",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "outcome",
                    models.CharField(
                        choices=[
                            ("included", "Included"),
                            ("draft", "Included as a draft"),
                            ("left_out", "Left out"),
                            ("failed", "Failed"),
                        ],
                        max_length=10,
                    ),
                ),
                ("reasons", models.JSONField(default=list)),
                ("figures", models.JSONField(default=dict)),
                (
                    "pdf",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.storedfile",
                    ),
                ),
                (
                    "period",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="monitoring.period"
                    ),
                ),
                (
                    "member",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="contributions", to="reports.member"
                    ),
                ),
                (
                    "report",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="reports.report"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Round",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "step",
                    models.CharField(
                        choices=[
                            ("raised", "Raised"),
                            ("answered", "Answered"),
                            ("returned", "Asked again"),
                            ("closed", "Closed"),
                            ("reopened", "Reopened"),
                        ],
                        max_length=10,
                        verbose_name="step",
                    ),
                ),
                ("text", models.TextField(verbose_name="text")),
                ("written_at", models.DateTimeField(default=django.utils.timezone.now, verbose_name="written at")),
                (
                    "author",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="written by",
                    ),
                ),
                (
                    "report",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="reports.report",
                        verbose_name="latest released version",
                    ),
                ),
            ],
            options={
                "verbose_name": "round of a request",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Attachment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "file",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.storedfile",
                        verbose_name="file",
                    ),
                ),
                (
                    "round",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="attachments",
                        to="reports.round",
                        verbose_name="round of a request",
                    ),
                ),
            ],
            options={
                "verbose_name": "attachment",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Share",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("holder", models.CharField(max_length=200, verbose_name="holder")),
                ("percent", models.DecimalField(decimal_places=4, max_digits=7, verbose_name="share (%)")),
                ("removed", models.BooleanField(default=False, verbose_name="removed")),
                (
                    "cpa",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="shares",
                        to="cpas.cpa",
                        verbose_name="CPA",
                    ),
                ),
            ],
            options={
                "verbose_name": "owner's share",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="VerifiedVintage",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("year", models.PositiveSmallIntegerField(verbose_name="vintage")),
                ("claimed", models.PositiveIntegerField(verbose_name="claimed (tCO₂e)")),
                ("tonnes", models.PositiveIntegerField(verbose_name="verified (tCO₂e)")),
                (
                    "opinion",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="vintages",
                        to="reports.opinion",
                        verbose_name="opinion",
                    ),
                ),
            ],
            options={
                "verbose_name": "verified vintage",
                "ordering": ["year", "pk"],
            },
        ),
        migrations.AddField(
            model_name="issuance",
            name="vintage",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="issuances",
                to="reports.verifiedvintage",
                verbose_name="vintage",
            ),
        ),
        migrations.CreateModel(
            name="VerifierRequest",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[("CAR", "Corrective action"), ("CL", "Clarification"), ("FAR", "Forward action")],
                        max_length=3,
                        verbose_name="kind",
                    ),
                ),
                ("number", models.PositiveSmallIntegerField(verbose_name="number")),
                ("title", models.CharField(max_length=200, verbose_name="subject")),
                ("parameter", models.CharField(blank=True, max_length=200, verbose_name="parameter")),
                ("parameter_label", models.JSONField(blank=True, null=True, verbose_name="name of the parameter")),
                (
                    "state",
                    models.CharField(
                        choices=[("open", "Open"), ("answered", "Answered"), ("closed", "Closed")],
                        db_index=True,
                        default="open",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                (
                    "raised_at",
                    models.DateTimeField(db_index=True, default=django.utils.timezone.now, verbose_name="raised at"),
                ),
                (
                    "period",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="requests",
                        to="monitoring.period",
                        verbose_name="monitoring period",
                    ),
                ),
                (
                    "report",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="requests",
                        to="reports.report",
                        verbose_name="raised against",
                    ),
                ),
            ],
            options={
                "verbose_name": "verifier request",
            },
        ),
        migrations.AddField(
            model_name="round",
            name="request",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="rounds",
                to="reports.verifierrequest",
                verbose_name="request",
            ),
        ),
        migrations.AddConstraint(
            model_name="member",
            constraint=models.UniqueConstraint(fields=("consolidation", "cpa"), name="one_member_per_cpa"),
        ),
        migrations.AddConstraint(
            model_name="report",
            constraint=models.UniqueConstraint(fields=("period", "version"), name="one_report_per_version"),
        ),
        migrations.AddConstraint(
            model_name="report",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state", "superseded"), _negated=True),
                fields=("period",),
                name="one_live_report_per_period",
            ),
        ),
        migrations.AddConstraint(
            model_name="opinion",
            constraint=models.UniqueConstraint(
                condition=models.Q(("withdrawn_at", None)), fields=("report",), name="one_opinion_per_report"
            ),
        ),
        migrations.AddConstraint(
            model_name="verifiedvintage",
            constraint=models.UniqueConstraint(fields=("opinion", "year"), name="one_figure_per_vintage"),
        ),
        migrations.AddConstraint(
            model_name="verifiedvintage",
            constraint=models.CheckConstraint(
                condition=models.Q(("tonnes__lte", models.F("claimed"))), name="verified_within_the_claim"
            ),
        ),
        migrations.AddIndex(
            model_name="issuance",
            index=models.Index(fields=["series_key", "first_serial"], name="issuance_by_serial"),
        ),
        migrations.AddConstraint(
            model_name="issuance",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "tonnes",
                        django.db.models.expressions.CombinedExpression(
                            django.db.models.expressions.CombinedExpression(
                                models.F("last_serial"), "-", models.F("first_serial")
                            ),
                            "+",
                            models.Value(1),
                        ),
                    ),
                    ("tonnes__gt", 0),
                ),
                name="one_serial_per_tonne",
            ),
        ),
        migrations.AddConstraint(
            model_name="verifierrequest",
            constraint=models.UniqueConstraint(fields=("period", "kind", "number"), name="one_request_per_number"),
        ),
    ]
