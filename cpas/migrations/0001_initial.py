import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import cpas.models.registry


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0001_initial"),
        ("records", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Programme",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(default="Indonesia Biogas Projects", max_length=200, verbose_name="name")),
                ("reference", models.CharField(blank=True, max_length=50, verbose_name="registration number")),
                ("scheme", models.CharField(default="CDM", max_length=100, verbose_name="crediting scheme")),
                (
                    "coordinating_entity",
                    models.CharField(blank=True, max_length=200, verbose_name="coordinating entity"),
                ),
                ("host_country", models.CharField(default="ID", max_length=2, verbose_name="host country")),
                ("north", models.FloatField(default=6, verbose_name="northern boundary (°)")),
                ("south", models.FloatField(default=-11, verbose_name="southern boundary (°)")),
                ("west", models.FloatField(default=97, verbose_name="western boundary (°)")),
                ("east", models.FloatField(default=141, verbose_name="eastern boundary (°)")),
                ("start", models.DateField(blank=True, null=True, verbose_name="start date")),
                ("years", models.PositiveSmallIntegerField(default=28, verbose_name="length (years)")),
                ("limit_t", models.PositiveIntegerField(default=60000, verbose_name="Type III limit (tCO₂e a year)")),
                ("limit_mwe", models.FloatField(default=15, verbose_name="electrical capacity limit (MWe)")),
                ("limit_mwth", models.FloatField(default=45, verbose_name="thermal capacity limit (MWth)")),
                (
                    "gwp_ch4",
                    models.JSONField(
                        default=cpas.models.registry.registered_gwp, verbose_name="global warming potential of methane"
                    ),
                ),
                (
                    "separate_signoff",
                    models.BooleanField(
                        default=True, verbose_name="A report is signed off by someone other than its preparer"
                    ),
                ),
            ],
            options={
                "verbose_name": "programme",
            },
        ),
        migrations.CreateModel(
            name="CandidateImport",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("layout", models.JSONField(default=dict, verbose_name="columns")),
                ("date_order", models.CharField(blank=True, max_length=3, verbose_name="order of dates")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("checking", "Being checked"),
                            ("checked", "Not imported yet"),
                            ("importing", "Being imported"),
                            ("done", "Imported"),
                        ],
                        default="checking",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("rows", models.JSONField(default=list)),
                ("problems", models.JSONField(default=list)),
                ("handled", models.PositiveIntegerField(default=0)),
                ("imported", models.PositiveIntegerField(default=0)),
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
                    "job",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to="records.job"
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="imported by",
                    ),
                ),
            ],
            options={
                "verbose_name": "import of CPAs",
            },
        ),
        migrations.CreateModel(
            name="Cpa",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reference", models.CharField(max_length=40, unique=True, verbose_name="unique ID")),
                (
                    "reference_key",
                    models.CharField(
                        editable=False, max_length=200, unique=True, verbose_name="unique ID, as compared"
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("candidate", "Candidate"),
                            ("in_assessment", "In assessment"),
                            ("included", "Included"),
                            ("suspended", "Suspended"),
                            ("ended", "Ended"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        db_index=True,
                        default="candidate",
                        max_length=15,
                        verbose_name="status",
                    ),
                ),
                ("state_reason", models.TextField(blank=True, verbose_name="reason for the status")),
                (
                    "industry",
                    models.CharField(
                        choices=[("palm_oil", "Palm oil"), ("cassava", "Cassava")],
                        default="palm_oil",
                        max_length=10,
                        verbose_name="industry",
                    ),
                ),
                ("owner", models.CharField(max_length=200, verbose_name="owner")),
                ("implementer", models.CharField(blank=True, max_length=200, verbose_name="implementer")),
                (
                    "address",
                    models.CharField(blank=True, max_length=300, verbose_name="village, district and province"),
                ),
                ("latitude", models.FloatField(verbose_name="latitude")),
                ("longitude", models.FloatField(verbose_name="longitude")),
                ("boundary", models.JSONField(blank=True, default=list, verbose_name="boundary")),
                ("time_zone", models.CharField(default="Asia/Jakarta", max_length=50, verbose_name="time zone")),
                ("included_on", models.DateField(blank=True, null=True, verbose_name="included on")),
                ("ended_on", models.DateField(blank=True, null=True, verbose_name="last day in the programme")),
                ("reopened", models.BooleanField(default=False, verbose_name="assessment reopened")),
                (
                    "operator",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="operated_cpas",
                        to="accounts.organisation",
                        verbose_name="operator",
                    ),
                ),
                (
                    "verifier",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="verified_cpas",
                        to="accounts.organisation",
                        verbose_name="verifier",
                    ),
                ),
            ],
            options={
                "verbose_name": "CPA",
                "ordering": ["reference"],
            },
        ),
        migrations.CreateModel(
            name="Alternative",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("description", models.TextField(max_length=2000, verbose_name="what would happen instead")),
                ("lawful", models.BooleanField(default=True, verbose_name="it complies with mandatory regulations")),
                ("removed", models.BooleanField(default=False, verbose_name="removed")),
                (
                    "cpa",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="alternatives", to="cpas.cpa"
                    ),
                ),
            ],
            options={
                "verbose_name": "alternative scenario",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Design",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(verbose_name="version")),
                ("description", models.JSONField(verbose_name="description")),
                ("holds_from", models.DateField(blank=True, null=True, verbose_name="holds from")),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                ("author", models.TextField(verbose_name="saved by")),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, verbose_name="saved at")),
                (
                    "cpa",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="designs", to="cpas.cpa"
                    ),
                ),
            ],
            options={
                "verbose_name": "plant description",
                "ordering": ["version"],
            },
        ),
        migrations.CreateModel(
            name="Determination",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("evidence", models.JSONField(verbose_name="what was stated")),
                ("working", models.JSONField(verbose_name="working")),
                (
                    "campaign",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.storedfile",
                        verbose_name="campaign",
                    ),
                ),
                (
                    "design",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="determinations", to="cpas.design"
                    ),
                ),
                (
                    "records",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.storedfile",
                        verbose_name="records",
                    ),
                ),
            ],
            options={
                "verbose_name": "baseline determination",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Document",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("title", models.CharField(max_length=200, verbose_name="title")),
                ("dated", models.DateField(verbose_name="date of the document")),
                ("withdrawn", models.BooleanField(default=False, verbose_name="withdrawn")),
                (
                    "cpa",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="documents", to="cpas.cpa"
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.storedfile",
                        verbose_name="file",
                    ),
                ),
            ],
            options={
                "verbose_name": "document",
                "ordering": ["dated", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Barrier",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("investment", "Investment barrier"),
                            ("finance", "Access to finance"),
                            ("technology", "Technological barrier"),
                            ("practice", "Prevailing practice"),
                            ("other", "Other barriers"),
                        ],
                        max_length=12,
                        verbose_name="barrier",
                    ),
                ),
                ("explanation", models.TextField(max_length=5000, verbose_name="how it stops the project")),
                ("decisive", models.BooleanField(default=False, verbose_name="this is the most relevant barrier")),
                ("removed", models.BooleanField(default=False, verbose_name="removed")),
                (
                    "cpa",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="barriers", to="cpas.cpa"
                    ),
                ),
                (
                    "document",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="cpas.document",
                        verbose_name="document",
                    ),
                ),
            ],
            options={
                "verbose_name": "barrier",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Attestation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "topic",
                    models.CharField(
                        choices=[
                            (
                                "regulation",
                                "No enforced regulation requires methane recovery, and taking part is voluntary",
                            ),
                            ("compliance", "The CPA complies with the host country's laws and regulations"),
                            ("authorisation", "The CPA's letter agrees to join and declares no other registration"),
                            ("ownership", "An agreement on the ownership of the credits is signed"),
                            (
                                "authority",
                                "The national authority has answered that the plant is not registered elsewhere",
                            ),
                            ("consultation", "Local stakeholders were consulted and their comments taken into account"),
                            (
                                "environment",
                                "Environmental impacts are analysed, with a management plan where one is required",
                            ),
                            ("funding", "The CPA has not received and will not seek public funding"),
                            ("bottles", "A contract with the end user ensures how the bottled gas is used"),
                            ("gas_grid", "The natural gas grid lies within the host country"),
                            ("new_capacity", "The new or enlarged facility meets the general small-scale guidelines"),
                            ("lifetime", "The remaining lifetime of the replaced equipment is demonstrated"),
                            (
                                "scrapping",
                                "The scrapping of replaced equipment is documented and independently checked",
                            ),
                        ],
                        max_length=20,
                        verbose_name="statement",
                    ),
                ),
                ("holds", models.BooleanField(default=True, verbose_name="the statement is true")),
                ("person", models.CharField(max_length=200, verbose_name="attested by")),
                ("note", models.TextField(blank=True, verbose_name="note")),
                ("recorded_on", models.DateField(verbose_name="recorded on")),
                ("superseded", models.BooleanField(default=False, verbose_name="superseded")),
                (
                    "cpa",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="attestations", to="cpas.cpa"
                    ),
                ),
                (
                    "document",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="attestations",
                        to="cpas.document",
                        verbose_name="document",
                    ),
                ),
            ],
            options={
                "verbose_name": "attestation",
            },
        ),
        migrations.CreateModel(
            name="EarlierClaim",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("until", models.DateField(verbose_name="claimed up to and including")),
                ("periods", models.PositiveSmallIntegerField(default=0, verbose_name="monitoring periods so far")),
                ("vintages", models.JSONField(blank=True, default=dict, verbose_name="credits by vintage")),
                (
                    "type_iii_t",
                    models.FloatField(
                        default=0, verbose_name="Type III reductions in the crediting year under way (tCO₂e)"
                    ),
                ),
                ("deficit_t", models.FloatField(default=0, verbose_name="deficit carried forward (tCO₂e)")),
                (
                    "cpa",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="earlier_claim", to="cpas.cpa"
                    ),
                ),
            ],
            options={
                "verbose_name": "earlier claim",
            },
        ),
        migrations.CreateModel(
            name="Estimate",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("figures", models.JSONField(verbose_name="design figures")),
                ("years", models.JSONField(verbose_name="estimate by year")),
                ("inputs", models.CharField(max_length=64, verbose_name="fingerprint of the inputs")),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, verbose_name="saved at")),
                (
                    "cpa",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="estimates", to="cpas.cpa"
                    ),
                ),
                (
                    "design",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="cpas.design",
                        verbose_name="plant description",
                    ),
                ),
            ],
            options={
                "verbose_name": "ex-ante estimate",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="EstimatedVintage",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("year", models.PositiveSmallIntegerField()),
                ("tonnes", models.FloatField()),
                (
                    "cpa",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="estimated_vintages", to="cpas.cpa"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Inclusion",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveSmallIntegerField(verbose_name="version")),
                ("decided_at", models.DateTimeField(default=django.utils.timezone.now, verbose_name="recorded at")),
                ("note", models.TextField(blank=True, verbose_name="note")),
                ("basis", models.JSONField(verbose_name="what it rested on")),
                ("fingerprint", models.CharField(max_length=64, verbose_name="fingerprint")),
                ("changed", models.JSONField(blank=True, default=list, verbose_name="changed since")),
                (
                    "assessment",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.storedfile",
                        verbose_name="frozen assessment",
                    ),
                ),
                (
                    "cpa",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="inclusions", to="cpas.cpa"
                    ),
                ),
                (
                    "dossier",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.storedfile",
                        verbose_name="design dossier",
                    ),
                ),
                (
                    "job",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="records.job"
                    ),
                ),
                (
                    "manager",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="manager",
                    ),
                ),
            ],
            options={
                "verbose_name": "inclusion",
                "ordering": ["version"],
            },
        ),
        migrations.CreateModel(
            name="InvestmentAnalysis",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "method",
                    models.CharField(
                        choices=[
                            ("benchmark", "Benchmark analysis"),
                            ("comparison", "Investment comparison analysis"),
                            ("simple_cost", "Simple cost analysis"),
                        ],
                        default="benchmark",
                        max_length=12,
                        verbose_name="method",
                    ),
                ),
                ("currency", models.CharField(default="USD", max_length=20, verbose_name="currency")),
                (
                    "years",
                    models.PositiveSmallIntegerField(
                        default=15,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(50),
                        ],
                        verbose_name="years of operation",
                    ),
                ),
                (
                    "rate_percent",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="benchmark or discount rate (%)",
                    ),
                ),
                ("rate_source", models.CharField(blank=True, max_length=300, verbose_name="source of the rate")),
                (
                    "credit_price",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000000000.0),
                        ],
                        verbose_name="price of a credit (per tCO₂e)",
                    ),
                ),
                ("lines", models.JSONField(blank=True, default=list, verbose_name="costs and revenues")),
                (
                    "sensitivity_note",
                    models.TextField(
                        blank=True,
                        help_text="Needed only if varying an input by a tenth makes the project attractive without credits.",
                        max_length=5000,
                        verbose_name="why the favourable variations are unlikely",
                    ),
                ),
                (
                    "cpa",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="investment_analysis", to="cpas.cpa"
                    ),
                ),
                (
                    "document",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="cpas.document",
                        verbose_name="document behind the figures",
                    ),
                ),
            ],
            options={
                "verbose_name": "investment analysis",
            },
        ),
        migrations.CreateModel(
            name="Match",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.CharField(max_length=64)),
                ("registry", models.CharField(blank=True, max_length=100, verbose_name="registry")),
                ("outside_id", models.TextField(verbose_name="ID")),
                ("title", models.TextField(verbose_name="name")),
                ("details", models.JSONField(default=dict)),
                ("distance_m", models.FloatField(null=True, verbose_name="distance (m)")),
                ("score", models.FloatField(verbose_name="score")),
                ("reasons", models.JSONField(default=list)),
                ("evidence", models.JSONField(default=list, verbose_name="kinds of evidence")),
                ("current", models.BooleanField(default=True, verbose_name="still found")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("open", "Unresolved"),
                            ("distinct", "Different site"),
                            ("compatible", "Same site, nothing counted twice"),
                            ("confirmed", "Double counting"),
                        ],
                        default="open",
                        max_length=12,
                        verbose_name="status",
                    ),
                ),
                ("resolution", models.TextField(blank=True, verbose_name="reason")),
                ("resolved_at", models.DateTimeField(null=True, verbose_name="resolved at")),
                ("resolved_on", models.JSONField(default=dict)),
                (
                    "cpa",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="matches", to="cpas.cpa"
                    ),
                ),
                (
                    "other",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="cpas.cpa",
                        verbose_name="other CPA",
                    ),
                ),
                (
                    "resolved_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="resolved by",
                    ),
                ),
            ],
            options={
                "verbose_name": "match",
                "ordering": ["-score", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Mill",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("owner", models.CharField(blank=True, max_length=200, verbose_name="owner")),
                ("uml_id", models.CharField(blank=True, max_length=20, verbose_name="Universal Mill List ID")),
                ("latitude", models.FloatField(blank=True, null=True, verbose_name="latitude")),
                ("longitude", models.FloatField(blank=True, null=True, verbose_name="longitude")),
            ],
            options={
                "verbose_name": "mill",
                "indexes": [models.Index(fields=["latitude"], name="mill_by_latitude")],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("uml_id", ""), _negated=True), fields=("uml_id",), name="one_mill_per_id"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="NearbyActivity",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "electrical_mw",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="electrical capacity (MWe)",
                    ),
                ),
                (
                    "thermal_mw",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="thermal capacity (MWth)",
                    ),
                ),
                (
                    "yearly_t",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="Type III reductions in the highest year (tCO₂e)",
                    ),
                ),
                ("source", models.TextField(max_length=2000, verbose_name="source of these answers")),
                ("name", models.CharField(max_length=300, verbose_name="name")),
                (
                    "distance_m",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="distance between the nearest points (m)",
                    ),
                ),
                (
                    "same_implementer",
                    models.BooleanField(null=True, verbose_name="Has it the same implementer as this CPA?"),
                ),
                (
                    "large_scale_poa",
                    models.BooleanField(
                        null=True,
                        verbose_name="Does its coordinating entity also run a large-scale programme of the same technology?",
                    ),
                ),
                (
                    "set_aside",
                    models.BooleanField(
                        default=False, verbose_name="It is not a separate activity that is registered or applying"
                    ),
                ),
                (
                    "cpa",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="nearby_activities", to="cpas.cpa"
                    ),
                ),
                (
                    "match",
                    models.OneToOneField(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="nearby", to="cpas.match"
                    ),
                ),
            ],
            options={
                "verbose_name": "nearby activity",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="OutsideId",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("registry", models.CharField(max_length=100, verbose_name="registry")),
                ("value", models.CharField(max_length=100, verbose_name="ID")),
                ("removed", models.BooleanField(default=False, verbose_name="removed")),
                (
                    "cpa",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="outside_ids", to="cpas.cpa"
                    ),
                ),
            ],
            options={
                "verbose_name": "outside ID",
            },
        ),
        migrations.CreateModel(
            name="RegistryExport",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("registry", models.CharField(blank=True, max_length=100, verbose_name="registry")),
                ("dated", models.DateField(verbose_name="exported on")),
                ("layout", models.JSONField(default=dict, verbose_name="columns")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("reading", "Being read"),
                            ("needs_columns", "Needs its columns named"),
                            ("in_use", "In use"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="reading",
                        max_length=15,
                        verbose_name="status",
                    ),
                ),
                ("count", models.PositiveIntegerField(default=0, verbose_name="number of entries")),
                ("notes", models.JSONField(default=list, verbose_name="notes")),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                (
                    "entries",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.storedfile",
                        verbose_name="entries",
                    ),
                ),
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
                    "job",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to="records.job"
                    ),
                ),
            ],
            options={
                "verbose_name": "registry export",
                "ordering": ["-dated", "-pk"],
            },
        ),
        migrations.CreateModel(
            name="Reservation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("start", models.DateField(verbose_name="first day")),
                ("end", models.DateField(verbose_name="last day")),
                ("released", models.BooleanField(default=False, verbose_name="released")),
                (
                    "cpa",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="reservations", to="cpas.cpa"
                    ),
                ),
                (
                    "mill",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reservations",
                        to="cpas.mill",
                        verbose_name="mill",
                    ),
                ),
            ],
            options={
                "verbose_name": "reservation of a mill",
            },
        ),
        migrations.CreateModel(
            name="Screening",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=django.utils.timezone.now, verbose_name="screened at")),
                ("covered", models.JSONField(default=list, verbose_name="registries covered")),
                ("found", models.PositiveIntegerField(verbose_name="matches found")),
                (
                    "cpa",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="screenings", to="cpas.cpa"
                    ),
                ),
            ],
            options={
                "verbose_name": "screening",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="SiteFacts",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "lagoon_depth_m",
                    models.FloatField(
                        blank=True,
                        help_text="At its highest level. Leave out ponds that the plant description calls shallow.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(50),
                        ],
                        verbose_name="depth of the shallowest anaerobic lagoon (m)",
                    ),
                ),
                (
                    "lagoon_low_depth_m",
                    models.FloatField(
                        blank=True,
                        help_text="Only if the level varies by season. The average counts.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(50),
                        ],
                        verbose_name="its depth at the lowest level (m)",
                    ),
                ),
                ("lagoon_aerated", models.BooleanField(blank=True, null=True, verbose_name="the lagoons are aerated")),
                (
                    "warmest_month_c",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(-30),
                            django.core.validators.MaxValueValidator(50),
                        ],
                        verbose_name="mean air temperature of the warmest month (°C)",
                    ),
                ),
                (
                    "desludging_days",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(36500),
                        ],
                        verbose_name="shortest time between two sludge removals (days)",
                    ),
                ),
                (
                    "lagoon_volume_m3",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(100000000.0),
                        ],
                        verbose_name="volume of the anaerobic lagoons (m³)",
                    ),
                ),
                (
                    "inflow_m3_per_day",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(10000000.0),
                        ],
                        verbose_name="wastewater into the lagoons (m³ a day)",
                    ),
                ),
                (
                    "inflow_cod_mg_per_l",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000000.0),
                        ],
                        verbose_name="COD of that wastewater (mg/L)",
                    ),
                ),
                ("routes", models.JSONField(blank=True, default=list, verbose_name="uses of the biogas")),
                (
                    "capacity_mwe",
                    models.FloatField(
                        blank=True,
                        help_text="0 if no electricity is generated.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(10000),
                        ],
                        verbose_name="installed electrical capacity (MWe)",
                    ),
                ),
                (
                    "capacity_mwth",
                    models.FloatField(
                        blank=True,
                        help_text="0 if no heat is produced.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(10000),
                        ],
                        verbose_name="installed thermal capacity (MWth)",
                    ),
                ),
                (
                    "upgraded_methane_percent",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="methane in the upgraded gas (% by volume)",
                    ),
                ),
                (
                    "national_methane_percent",
                    models.FloatField(
                        blank=True,
                        help_text="Leave it empty if no regulation sets one.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="national minimum for upgraded gas (% by volume)",
                    ),
                ),
                (
                    "bottles_sold_outside",
                    models.BooleanField(
                        blank=True, null=True, verbose_name="bottles are sold outside the project boundary"
                    ),
                ),
                (
                    "new_capacity",
                    models.BooleanField(
                        blank=True,
                        null=True,
                        verbose_name="the facility is new, or the project adds treatment capacity",
                    ),
                ),
                (
                    "replaces_equipment",
                    models.BooleanField(blank=True, null=True, verbose_name="the project replaces equipment"),
                ),
                (
                    "cpa",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="site_facts", to="cpas.cpa"
                    ),
                ),
                (
                    "document",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="cpas.document",
                        verbose_name="document that shows these facts",
                    ),
                ),
            ],
            options={
                "verbose_name": "site facts",
            },
        ),
        migrations.CreateModel(
            name="Subsystem",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "electrical_mw",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="electrical capacity (MWe)",
                    ),
                ),
                (
                    "thermal_mw",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="thermal capacity (MWth)",
                    ),
                ),
                (
                    "yearly_t",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="Type III reductions in the highest year (tCO₂e)",
                    ),
                ),
                ("source", models.TextField(max_length=2000, verbose_name="source of these answers")),
                (
                    "cpa",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="largest_subsystem", to="cpas.cpa"
                    ),
                ),
            ],
            options={
                "verbose_name": "largest subsystem",
            },
        ),
        migrations.CreateModel(
            name="Supply",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("start", models.DateField(blank=True, null=True, verbose_name="first day")),
                ("end", models.DateField(blank=True, null=True, verbose_name="last day")),
                ("removed", models.BooleanField(default=False, verbose_name="removed")),
                (
                    "cpa",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="supplies", to="cpas.cpa"
                    ),
                ),
                (
                    "mill",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="supplies",
                        to="cpas.mill",
                        verbose_name="mill",
                    ),
                ),
            ],
            options={
                "verbose_name": "mill supply",
            },
        ),
        migrations.CreateModel(
            name="CreditingPeriod",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("start", models.DateField(verbose_name="first day")),
                ("end", models.DateField(verbose_name="last day")),
                ("renewable", models.BooleanField(default=True, verbose_name="renewable")),
                (
                    "cpa",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="crediting_periods", to="cpas.cpa"
                    ),
                ),
            ],
            options={
                "verbose_name": "crediting period",
                "ordering": ["start"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("end__gte", models.F("start"))), name="crediting_ends_after_start"
                    )
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="design",
            constraint=models.UniqueConstraint(fields=("cpa", "version"), name="one_design_per_version"),
        ),
        migrations.AddConstraint(
            model_name="barrier",
            constraint=models.UniqueConstraint(fields=("cpa", "kind"), name="one_barrier_per_kind"),
        ),
        migrations.AddConstraint(
            model_name="attestation",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded", False)), fields=("cpa", "topic"), name="one_attestation_per_topic"
            ),
        ),
        migrations.AddConstraint(
            model_name="inclusion",
            constraint=models.UniqueConstraint(fields=("cpa", "version"), name="one_inclusion_per_version"),
        ),
        migrations.AddConstraint(
            model_name="match",
            constraint=models.UniqueConstraint(fields=("cpa", "key"), name="one_match_per_pair"),
        ),
        migrations.AddConstraint(
            model_name="match",
            constraint=models.CheckConstraint(
                condition=models.Q(("state", "open"), models.Q(("resolution", ""), _negated=True), _connector="OR"),
                name="match_resolved_with_reason",
            ),
        ),
    ]
