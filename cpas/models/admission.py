"""The evidence on which a CPA is assessed, and the decisions to include it."""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils import timezone, translation
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from accounts.models import User
from cpas.models.design import Design
from cpas.models.registry import Cpa, Document
from records.models import Job, Recorded, StoredFile


def untranslated(label: StrOrPromise) -> str:
    """For what is stored, such as a record's name in the trail, which each reader sees in their own language."""
    with translation.override(None):
        return str(label)


def figure(label: StrOrPromise, low: float, high: float, hint: StrOrPromise = "") -> models.FloatField:
    limits = [MinValueValidator(low), MaxValueValidator(high)]
    return models.FloatField(label, null=True, blank=True, validators=limits, help_text=hint)


def evidence(label: StrOrPromise) -> models.ForeignKey:
    return models.ForeignKey(Document, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=label)


class Route(models.TextChoices):
    """The uses of recovered biogas in paragraph 3 of AMS-III.H."""

    DIRECT = "direct", _("3(a) Heat, mechanical power or electricity, directly")
    BOTTLED = "bottled", _("3(b) Upgraded and bottled")
    GRID = "grid", _("3(c)(i) Upgraded and injected into a natural gas grid")
    PIPED = "piped", _("3(c)(ii) Upgraded and piped to end users")
    TRUCKED = "trucked", _("3(c)(iii) Upgraded and carried to distribution points")
    HYDROGEN = "hydrogen", _("3(d) Hydrogen production")
    TRANSPORT = "transport", _("3(e) Upgraded as transport fuel")


class SiteFacts(Recorded):
    """What the computed criteria need beyond the plant description. None means not known yet."""

    cpa = models.OneToOneField(Cpa, models.PROTECT, related_name="site_facts")
    lagoon_depth_m = figure(
        _("depth of the shallowest anaerobic lagoon (m)"),
        0,
        50,
        _("At its highest level. Leave out ponds that the plant description calls shallow."),
    )
    lagoon_low_depth_m = figure(
        _("its depth at the lowest level (m)"), 0, 50, _("Only if the level varies by season. The average counts.")
    )
    lagoon_aerated = models.BooleanField(_("the lagoons are aerated"), null=True, blank=True)
    warmest_month_c = figure(_("mean air temperature of the warmest month (°C)"), -30, 50)
    desludging_days = figure(_("shortest time between two sludge removals (days)"), 0, 36_500)
    lagoon_volume_m3 = figure(_("volume of the anaerobic lagoons (m³)"), 1, 1e8)
    inflow_m3_per_day = figure(_("wastewater into the lagoons (m³ a day)"), 0, 1e7)
    inflow_cod_mg_per_l = figure(_("COD of that wastewater (mg/L)"), 0, 1e6)
    routes = models.JSONField(_("uses of the biogas"), default=list, blank=True)
    capacity_mwe = figure(_("installed electrical capacity (MWe)"), 0, 10_000, _("0 if no electricity is generated."))
    capacity_mwth = figure(_("installed thermal capacity (MWth)"), 0, 10_000, _("0 if no heat is produced."))
    upgraded_methane_percent = figure(_("methane in the upgraded gas (% by volume)"), 0, 100)
    national_methane_percent = figure(
        _("national minimum for upgraded gas (% by volume)"), 1, 100, _("Leave it empty if no regulation sets one.")
    )
    bottles_sold_outside = models.BooleanField(
        _("bottles are sold outside the project boundary"), null=True, blank=True
    )
    new_capacity = models.BooleanField(
        _("the facility is new, or the project adds treatment capacity"), null=True, blank=True
    )
    replaces_equipment = models.BooleanField(_("the project replaces equipment"), null=True, blank=True)
    document = evidence(_("document that shows these facts"))

    class Meta:
        verbose_name = _("site facts")

    def __str__(self) -> str:
        return self.cpa.reference


class Topic(models.TextChoices):
    """What a person can attest, worded as the statement they make."""

    REGULATION = "regulation", _("No enforced regulation requires methane recovery, and taking part is voluntary")
    COMPLIANCE = "compliance", _("The CPA complies with the host country's laws and regulations")
    AUTHORISATION = "authorisation", _("The CPA's letter agrees to join and declares no other registration")
    OWNERSHIP = "ownership", _("An agreement on the ownership of the credits is signed")
    AUTHORITY = "authority", _("The national authority has answered that the plant is not registered elsewhere")
    CONSULTATION = "consultation", _("Local stakeholders were consulted and their comments taken into account")
    ENVIRONMENT = "environment", _("Environmental impacts are analysed, with a management plan where one is required")
    FUNDING = "funding", _("The CPA has not received and will not seek public funding")
    BASELINE = "baseline", _("The baseline's figures come from the basis that the plant description names")
    BOTTLES = "bottles", _("A contract with the end user ensures how the bottled gas is used")
    GAS_GRID = "gas_grid", _("The natural gas grid lies within the host country")
    NEW_CAPACITY = "new_capacity", _("The new or enlarged facility meets the general small-scale guidelines")
    LIFETIME = "lifetime", _("The remaining lifetime of the replaced equipment is demonstrated")
    SCRAPPING = "scrapping", _("The scrapping of replaced equipment is documented and independently checked")


class Attestation(Recorded):
    """A named person's word on one topic, with the document behind it. A later one supersedes it."""

    cpa = models.ForeignKey(Cpa, models.PROTECT, related_name="attestations")
    topic = models.CharField(_("statement"), max_length=20, choices=Topic)
    holds = models.BooleanField(_("the statement is true"), default=True)
    document = models.ForeignKey(Document, models.PROTECT, related_name="attestations", verbose_name=_("document"))
    person = models.CharField(_("attested by"), max_length=200)
    note = models.TextField(_("note"), blank=True)
    recorded_on = models.DateField(_("recorded on"))
    # For a statement on the baseline, the version whose figures it is about.
    design = models.ForeignKey(
        Design, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("plant description")
    )
    superseded = models.BooleanField(_("superseded"), default=False)

    class Meta:
        verbose_name = _("attestation")
        constraints = [
            models.UniqueConstraint(
                fields=["cpa", "topic"], condition=models.Q(superseded=False), name="one_attestation_per_topic"
            )
        ]

    def __str__(self) -> str:
        return untranslated(Topic(self.topic).label)


class Alternative(Recorded):
    """A credible scenario other than the project."""

    cpa = models.ForeignKey(Cpa, models.PROTECT, related_name="alternatives")
    description = models.TextField(_("what would happen instead"), max_length=2000)
    lawful = models.BooleanField(_("it complies with mandatory regulations"), default=True)
    removed = models.BooleanField(_("removed"), default=False)

    class Meta:
        verbose_name = _("alternative scenario")
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.description[:80]


class Barrier(Recorded):
    class Kind(models.TextChoices):
        INVESTMENT = "investment", _("Investment barrier")
        FINANCE = "finance", _("Access to finance")
        TECHNOLOGY = "technology", _("Technological barrier")
        PRACTICE = "practice", _("Prevailing practice")
        OTHER = "other", _("Other barriers")

    cpa = models.ForeignKey(Cpa, models.PROTECT, related_name="barriers")
    kind = models.CharField(_("barrier"), max_length=12, choices=Kind)
    explanation = models.TextField(_("how it stops the project"), max_length=5000)
    document = evidence(_("document"))
    decisive = models.BooleanField(_("this is the most relevant barrier"), default=False)
    removed = models.BooleanField(_("removed"), default=False)

    class Meta:
        verbose_name = _("barrier")
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["cpa", "kind"], name="one_barrier_per_kind")]

    def __str__(self) -> str:
        return untranslated(self.Kind(self.kind).label)


class InvestmentAnalysis(Recorded):
    class Method(models.TextChoices):
        BENCHMARK = "benchmark", _("Benchmark analysis")
        COMPARISON = "comparison", _("Investment comparison analysis")
        SIMPLE_COST = "simple_cost", _("Simple cost analysis")

    cpa = models.OneToOneField(Cpa, models.PROTECT, related_name="investment_analysis")
    method = models.CharField(_("method"), max_length=12, choices=Method, default=Method.BENCHMARK)
    currency = models.CharField(_("currency"), max_length=20, default="USD")
    years = models.PositiveSmallIntegerField(
        _("years of operation"), default=15, validators=[MinValueValidator(1), MaxValueValidator(50)]
    )
    rate_percent = figure(_("benchmark or discount rate (%)"), 0, 100)
    rate_source = models.CharField(_("source of the rate"), max_length=300, blank=True)
    credit_price = figure(_("price of a credit (per tCO₂e)"), 0, 1e9)
    # Each as the fields of `cpas.admission.finance.Line`.
    lines = models.JSONField(_("costs and revenues"), default=list, blank=True)
    sensitivity_note = models.TextField(
        _("why the favourable variations are unlikely"),
        max_length=5000,
        blank=True,
        help_text=_("Needed only if varying an input by a tenth makes the project attractive without credits."),
    )
    document = evidence(_("document behind the figures"))

    class Meta:
        verbose_name = _("investment analysis")

    def __str__(self) -> str:
        return untranslated(self.Method(self.method).label)


class Inclusion(Recorded):
    """A manager's decision, with the fingerprint of what it rested on. Confirming again adds a version."""

    cpa = models.ForeignKey(Cpa, models.PROTECT, related_name="inclusions")
    version = models.PositiveSmallIntegerField(_("version"))
    manager = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("manager"))
    decided_at = models.DateTimeField(_("recorded at"), default=timezone.now)
    note = models.TextField(_("note"), blank=True)
    # Part of the basis to its SHA-256.
    basis = models.JSONField(_("what it rested on"))
    fingerprint = models.CharField(_("fingerprint"), max_length=64)
    changed = models.JSONField(_("changed since"), default=list, blank=True)
    # A running CPA was assessed elsewhere, so it has neither of these files.
    assessment = models.ForeignKey(
        StoredFile, models.PROTECT, null=True, related_name="+", verbose_name=_("frozen assessment")
    )
    dossier = models.ForeignKey(
        StoredFile, models.PROTECT, null=True, related_name="+", verbose_name=_("design dossier")
    )
    job = models.ForeignKey(Job, models.PROTECT, null=True, related_name="+")

    untracked = ("job",)

    class Meta:
        verbose_name = _("inclusion")
        ordering = ["version"]
        constraints = [models.UniqueConstraint(fields=["cpa", "version"], name="one_inclusion_per_version")]

    def __str__(self) -> str:
        return f"{self.cpa.reference}, v{self.version}"
