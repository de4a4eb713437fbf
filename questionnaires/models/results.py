"""A version's results, as they were calculated when it was submitted."""

from django.db import models

from questionnaires.models.submissions import Version

# The `terms` of the rows in the price year and at the interest rate of their own version.
OWN_TERMS = ""


class Results(models.Model):
    """Every figure, exactly, in the form of `answers.stored_results`."""

    version = models.OneToOneField(Version, models.PROTECT, related_name="results")
    figures = models.TextField()

    def __str__(self) -> str:
        return f"Results of {self.version}"


class Extract(models.Model):
    """What is needed of a thousand versions at once, which would take too long to work out."""

    version = models.OneToOneField(Version, models.PROTECT, related_name="extract")
    # Both as JSON: see `answers.stored_results`.
    key_figures = models.TextField()
    answer_rows = models.TextField()

    def __str__(self) -> str:
        return f"Extract of {self.version}"


class OfAYear(models.Model):
    """A row of one version's results for one year."""

    version = models.ForeignKey(Version, models.PROTECT, related_name="+")
    # OWN_TERMS, or a key for another price year and interest rate that its sums were needed in.
    terms = models.CharField(max_length=80, blank=True, default=OWN_TERMS)
    year = models.PositiveSmallIntegerField()

    class Meta:
        abstract = True
        constraints = [
            models.UniqueConstraint(fields=["version", "terms", "year"], name="one_%(class)s")
        ]

    def __str__(self) -> str:
        return f"{self.version}, {self.year}"


class YearTotal(OfAYear):
    """What a version adds to a round's sums, in t/y and €/y."""

    activity = models.FloatField(null=True)
    unabated_emissions = models.FloatField(null=True)
    emissions = models.FloatField(null=True)
    emissions_ci = models.FloatField(null=True)
    abatement = models.FloatField(null=True)
    annualised_investment = models.FloatField(null=True)
    fixed_cost = models.FloatField(null=True)
    variable_cost = models.FloatField(null=True)
    savings = models.FloatField(null=True)
    annual_cost = models.FloatField(null=True)
    annual_cost_sd = models.FloatField(null=True)
    cost_per_tonne_abated = models.FloatField(null=True)
    uncosted_activity = models.FloatField(null=True)
    emissions_sd = models.FloatField(null=True)
    costed_abatement = models.FloatField(null=True)
    # Those of the installations for which the Party gave a CI. The others' spread is the defaults'.
    emissions_with_own_ci = models.FloatField(default=0)
    cost_status = models.CharField(max_length=8)
    # JSON, as text so that a whole round's can be parsed at once.
    shared_errors = models.TextField()
    # The year's `PlannedYear` as JSON, or empty where there is no plan.
    plan = models.TextField(blank=True, default="")


class YearCombinations(OfAYear):
    """What a version adds to the tidy results."""

    # A row for each combination, as JSON: its code, its `FIGURES` and its cost status.
    rows = models.TextField()


class YearAbatementOptions(OfAYear):
    """What a version adds to a cost curve. Apart, since its long rows would slow the sums."""

    # The year's `AbatementOptions`: what could still be abated, and at what cost. As JSON: see
    # `answers.stored_results`.
    prospect = models.TextField()
