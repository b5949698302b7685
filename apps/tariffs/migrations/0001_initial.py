import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import apps.core.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Area",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "code",
                    models.CharField(
                        help_text="A short name for routes and folders, such as north.",
                        max_length=64,
                        unique=True,
                    ),
                ),
                (
                    "name",
                    models.CharField(help_text="The service area, as the rate schedules name it."),
                ),
                ("utility", models.CharField(help_text="The distributor's legal name.")),
                (
                    "regulator",
                    models.CharField(blank=True, help_text="The body that approves the rates."),
                ),
                (
                    "rate_changes",
                    models.CharField(
                        choices=[
                            ("by_bill_date", "The rates on the bill's date price the whole period"),
                            ("prorate", "Each day of use is priced at its own rates"),
                        ],
                        default="by_bill_date",
                        help_text="How a bill is priced when rates change during its period.",
                        verbose_name="when rates change",
                    ),
                ),
                (
                    "energy_content",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        help_text="Converts energy to volume.",
                        null=True,
                        verbose_name="energy content (MJ/m³)",
                    ),
                ),
                (
                    "late_percent",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        help_text="On the overdue balance.",
                        null=True,
                        verbose_name="late payment charge (% a month)",
                    ),
                ),
                (
                    "late_minimum",
                    apps.core.fields.ExactDecimalField(
                        blank=True, null=True, verbose_name="minimum late payment charge ($)"
                    ),
                ),
                (
                    "late_days",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="From the bill's date to its due date.",
                        null=True,
                        verbose_name="days to pay",
                    ),
                ),
                (
                    "contact",
                    models.CharField(
                        blank=True,
                        help_text="A telephone number or address for questions, printed on notices.",
                    ),
                ),
                (
                    "disclaimer",
                    models.CharField(
                        blank=True,
                        help_text="A caution shown with this area on public pages and in the API.",
                    ),
                ),
                (
                    "sales_tax",
                    apps.core.fields.ExactDecimalField(
                        blank=True, null=True, verbose_name="sales tax (%)"
                    ),
                ),
                (
                    "feed_class",
                    models.CharField(
                        blank=True,
                        help_text="Its code. The first class if empty.",
                        verbose_name="class",
                    ),
                ),
                (
                    "feed_profile",
                    models.CharField(
                        blank=True,
                        help_text="Its name. If empty, the class's last by name.",
                        verbose_name="typical profile",
                    ),
                ),
                (
                    "feed_licence",
                    models.CharField(
                        blank=True, help_text="The feed's Lic.", verbose_name="licence number"
                    ),
                ),
                (
                    "feed_id",
                    models.CharField(
                        blank=True, help_text="The feed's ExtID.", verbose_name="distributor number"
                    ),
                ),
                (
                    "logo_name",
                    models.CharField(blank=True, editable=False, verbose_name="current logo"),
                ),
                ("logo_sha256", models.CharField(blank=True, editable=False, max_length=64)),
            ],
            options={
                "verbose_name": "service area",
                "ordering": ["name", "code"],
            },
        ),
        migrations.CreateModel(
            name="Edition",
            fields=[
                ("area", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("token", models.CharField(max_length=32)),
            ],
        ),
        migrations.CreateModel(
            name="HistoricalArea",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "code",
                    models.CharField(
                        db_index=True,
                        help_text="A short name for routes and folders, such as north.",
                        max_length=64,
                    ),
                ),
                (
                    "name",
                    models.CharField(help_text="The service area, as the rate schedules name it."),
                ),
                ("utility", models.CharField(help_text="The distributor's legal name.")),
                (
                    "regulator",
                    models.CharField(blank=True, help_text="The body that approves the rates."),
                ),
                (
                    "rate_changes",
                    models.CharField(
                        choices=[
                            ("by_bill_date", "The rates on the bill's date price the whole period"),
                            ("prorate", "Each day of use is priced at its own rates"),
                        ],
                        default="by_bill_date",
                        help_text="How a bill is priced when rates change during its period.",
                        verbose_name="when rates change",
                    ),
                ),
                (
                    "energy_content",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        help_text="Converts energy to volume.",
                        null=True,
                        verbose_name="energy content (MJ/m³)",
                    ),
                ),
                (
                    "late_percent",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        help_text="On the overdue balance.",
                        null=True,
                        verbose_name="late payment charge (% a month)",
                    ),
                ),
                (
                    "late_minimum",
                    apps.core.fields.ExactDecimalField(
                        blank=True, null=True, verbose_name="minimum late payment charge ($)"
                    ),
                ),
                (
                    "late_days",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="From the bill's date to its due date.",
                        null=True,
                        verbose_name="days to pay",
                    ),
                ),
                (
                    "contact",
                    models.CharField(
                        blank=True,
                        help_text="A telephone number or address for questions, printed on notices.",
                    ),
                ),
                (
                    "disclaimer",
                    models.CharField(
                        blank=True,
                        help_text="A caution shown with this area on public pages and in the API.",
                    ),
                ),
                (
                    "sales_tax",
                    apps.core.fields.ExactDecimalField(
                        blank=True, null=True, verbose_name="sales tax (%)"
                    ),
                ),
                (
                    "feed_class",
                    models.CharField(
                        blank=True,
                        help_text="Its code. The first class if empty.",
                        verbose_name="class",
                    ),
                ),
                (
                    "feed_profile",
                    models.CharField(
                        blank=True,
                        help_text="Its name. If empty, the class's last by name.",
                        verbose_name="typical profile",
                    ),
                ),
                (
                    "feed_licence",
                    models.CharField(
                        blank=True, help_text="The feed's Lic.", verbose_name="licence number"
                    ),
                ),
                (
                    "feed_id",
                    models.CharField(
                        blank=True, help_text="The feed's ExtID.", verbose_name="distributor number"
                    ),
                ),
                (
                    "logo_name",
                    models.CharField(blank=True, editable=False, verbose_name="current logo"),
                ),
                ("logo_sha256", models.CharField(blank=True, editable=False, max_length=64)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical service area",
                "verbose_name_plural": "historical service areas",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalOrder",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "docket",
                    models.CharField(help_text="The regulator's file number.", max_length=64),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("proposed", "Proposed (not in force)"),
                            ("interim", "Interim"),
                            ("final", "Final"),
                        ],
                        default="proposed",
                        help_text="Keep it proposed until every charge is checked. Saved as interim or final, the order is in force and can never be edited again.",
                    ),
                ),
                ("effective", models.DateField(help_text="The first day of its rates.")),
                (
                    "decided",
                    models.DateField(
                        blank=True, help_text="The effective date if empty.", null=True
                    ),
                ),
                (
                    "implemented",
                    models.DateField(
                        blank=True,
                        help_text="The date of the first bills. The effective date if empty.",
                        null=True,
                    ),
                ),
                (
                    "complete",
                    models.BooleanField(
                        default=False,
                        help_text="It replaces the whole tariff, not only the charges it names.",
                    ),
                ),
                ("sealed", models.BooleanField(default=False, editable=False)),
                ("digest", models.CharField(blank=True, editable=False, max_length=64)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "area",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.area",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical order",
                "verbose_name_plural": "historical orders",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalRateClass",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "code",
                    models.CharField(
                        help_text="1 prints as Rate 1. With a lower-case word, the name prints alone.",
                        max_length=64,
                    ),
                ),
                ("name", models.CharField(help_text="Such as General Service.")),
                (
                    "position",
                    models.PositiveSmallIntegerField(
                        default=100, help_text="Schedules are in this order, lowest first."
                    ),
                ),
                (
                    "defaults",
                    apps.core.fields.WordsField(
                        blank=True,
                        default=tuple,
                        help_text="What a customer has unless the contract says otherwise, such as service=single. Supply is system unless this says supply=direct.",
                        verbose_name="default options",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "area",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.area",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical rate class",
                "verbose_name_plural": "historical rate classes",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Order",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "docket",
                    models.CharField(help_text="The regulator's file number.", max_length=64),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("proposed", "Proposed (not in force)"),
                            ("interim", "Interim"),
                            ("final", "Final"),
                        ],
                        default="proposed",
                        help_text="Keep it proposed until every charge is checked. Saved as interim or final, the order is in force and can never be edited again.",
                    ),
                ),
                ("effective", models.DateField(help_text="The first day of its rates.")),
                (
                    "decided",
                    models.DateField(
                        blank=True, help_text="The effective date if empty.", null=True
                    ),
                ),
                (
                    "implemented",
                    models.DateField(
                        blank=True,
                        help_text="The date of the first bills. The effective date if empty.",
                        null=True,
                    ),
                ),
                (
                    "complete",
                    models.BooleanField(
                        default=False,
                        help_text="It replaces the whole tariff, not only the charges it names.",
                    ),
                ),
                ("sealed", models.BooleanField(default=False, editable=False)),
                ("digest", models.CharField(blank=True, editable=False, max_length=64)),
                (
                    "area",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="orders",
                        to="tariffs.area",
                    ),
                ),
                (
                    "finalizes",
                    models.ManyToManyField(
                        blank=True,
                        help_text="Earlier interim orders that this one makes final.",
                        limit_choices_to={"status": "interim"},
                        related_name="finalized_by",
                        to="tariffs.order",
                    ),
                ),
            ],
            options={
                "ordering": ["-effective", "-id"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalTerm",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "code",
                    models.CharField(
                        help_text="Such as eligibility. A later order replaces a class's term of the same code.",
                        max_length=64,
                    ),
                ),
                ("heading", models.CharField(blank=True)),
                (
                    "placement",
                    models.CharField(
                        choices=[("before", "Before the rates"), ("after", "After the rates")],
                        default="after",
                    ),
                ),
                (
                    "text",
                    models.TextField(
                        blank=True,
                        help_text="Plain text, with an empty line between paragraphs. Leave it empty to withdraw the term. Quote a rate as [[rate/CLASS/CODE]]; never type one.",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.order",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical term",
                "verbose_name_plural": "historical terms",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalOrder_finalizes",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("m2m_history_id", models.AutoField(primary_key=True, serialize=False)),
                (
                    "history",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        to="tariffs.historicalorder",
                    ),
                ),
                (
                    "from_order",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_tablespace="",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.order",
                    ),
                ),
                (
                    "to_order",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_tablespace="",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.order",
                    ),
                ),
            ],
            options={
                "verbose_name": "HistoricalOrder_finalizes",
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="RateClass",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "code",
                    models.CharField(
                        help_text="1 prints as Rate 1. With a lower-case word, the name prints alone.",
                        max_length=64,
                    ),
                ),
                ("name", models.CharField(help_text="Such as General Service.")),
                (
                    "position",
                    models.PositiveSmallIntegerField(
                        default=100, help_text="Schedules are in this order, lowest first."
                    ),
                ),
                (
                    "defaults",
                    apps.core.fields.WordsField(
                        blank=True,
                        default=tuple,
                        help_text="What a customer has unless the contract says otherwise, such as service=single. Supply is system unless this says supply=direct.",
                        verbose_name="default options",
                    ),
                ),
                (
                    "area",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="classes",
                        to="tariffs.area",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "rate classes",
                "ordering": ["area_id", "position", "id"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalSeasonChange",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "code",
                    models.CharField(
                        blank=True,
                        help_text="List all of the class's new seasons. One row with no code ends its seasons.",
                        max_length=64,
                    ),
                ),
                (
                    "start",
                    models.CharField(blank=True, max_length=5, verbose_name="first day (MM-DD)"),
                ),
                (
                    "end",
                    models.CharField(blank=True, max_length=5, verbose_name="last day (MM-DD)"),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.order",
                    ),
                ),
                (
                    "rate_class",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.rateclass",
                        verbose_name="class",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical season change",
                "verbose_name_plural": "historical season changes",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSeason",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(help_text="Such as summer or off_peak.", max_length=64)),
                ("start", models.CharField(max_length=5, verbose_name="first day (MM-DD)")),
                (
                    "end",
                    models.CharField(
                        help_text="A season may run over the new year.",
                        max_length=5,
                        verbose_name="last day (MM-DD)",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "rate_class",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.rateclass",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical season",
                "verbose_name_plural": "historical seasons",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCharge",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "code",
                    models.CharField(
                        help_text="Such as fixed or delivery_1. A later order replaces the charge that has the same class, code and season.",
                        max_length=64,
                    ),
                ),
                (
                    "season",
                    models.CharField(
                        blank=True, help_text="Empty for the whole year.", max_length=64
                    ),
                ),
                ("label", models.CharField(help_text="As the rate schedule prints it.")),
                (
                    "group",
                    models.CharField(
                        choices=[
                            ("delivery", "Delivery"),
                            ("rider", "Rate riders"),
                            ("upstream", "Upstream"),
                            ("carbon", "Carbon"),
                            ("supply", "Gas supply"),
                            ("service", "Service"),
                        ],
                        help_text="The part of the bill it is in.",
                    ),
                ),
                (
                    "basis",
                    models.CharField(
                        choices=[
                            ("month", "Month"),
                            ("volume", "Volume"),
                            ("firm_volume", "Firm volume"),
                            ("interruptible_volume", "Interruptible volume"),
                            ("demand", "Contract demand"),
                            ("transition_volume", "Transition volume"),
                            ("shortfall_firm", "Firm shortfall"),
                            ("shortfall_interruptible", "Interruptible shortfall"),
                            ("overrun_authorized", "Authorized overrun"),
                            ("overrun_unauthorized", "Unauthorized overrun"),
                            ("event", "Event"),
                        ],
                        help_text="The quantity that it is billed on.",
                    ),
                ),
                (
                    "rate",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        help_text="In the charge's unit; negative for a credit. Empty if negotiated or at cost.",
                        null=True,
                    ),
                ),
                (
                    "unit",
                    models.CharField(
                        choices=[
                            ("$/month", "$/month"),
                            ("c/m3", "¢/m³"),
                            ("$/m3", "$/m³"),
                            ("$/mcf", "$/mcf"),
                            ("$", "$"),
                        ]
                    ),
                ),
                (
                    "block",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="1 for the first block of a month's volume, and so on.",
                        null=True,
                    ),
                ),
                (
                    "up_to",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        help_text="The block's upper limit. Empty for the last block.",
                        null=True,
                        verbose_name="up to (m³ a month)",
                    ),
                ),
                (
                    "floor",
                    apps.core.fields.ExactDecimalField(
                        blank=True, help_text="The lowest negotiated rate.", null=True
                    ),
                ),
                (
                    "ceiling",
                    apps.core.fields.ExactDecimalField(
                        blank=True, help_text="The highest negotiated rate.", null=True
                    ),
                ),
                (
                    "when",
                    models.CharField(
                        blank=True,
                        help_text="A customer option, such as supply=system.",
                        verbose_name="only when",
                    ),
                ),
                (
                    "start",
                    models.DateField(
                        blank=True,
                        help_text="The effective date if empty.",
                        null=True,
                        verbose_name="from",
                    ),
                ),
                (
                    "until",
                    models.DateField(
                        blank=True, help_text="The last day, as for a rider.", null=True
                    ),
                ),
                (
                    "within",
                    apps.core.fields.WordsField(
                        blank=True,
                        default=tuple,
                        help_text="Codes of the charges that it is printed as part of.",
                        verbose_name="printed within",
                    ),
                ),
                (
                    "priced_as",
                    models.CharField(
                        blank=True,
                        help_text="CLASS/CODE of the charge whose rates this one is billed at.",
                    ),
                ),
                (
                    "cites",
                    models.CharField(
                        blank=True, help_text="The docket printed beside it, if another's."
                    ),
                ),
                (
                    "note",
                    models.CharField(
                        blank=True, help_text="Printed only for service and at-cost charges."
                    ),
                ),
                (
                    "origin",
                    models.CharField(
                        choices=[("stated", "Stated"), ("computed", "Computed")],
                        default="stated",
                        editable=False,
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.order",
                    ),
                ),
                (
                    "rate_class",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.rateclass",
                        verbose_name="class",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical charge",
                "verbose_name_plural": "historical charges",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Charge",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "code",
                    models.CharField(
                        help_text="Such as fixed or delivery_1. A later order replaces the charge that has the same class, code and season.",
                        max_length=64,
                    ),
                ),
                (
                    "season",
                    models.CharField(
                        blank=True, help_text="Empty for the whole year.", max_length=64
                    ),
                ),
                ("label", models.CharField(help_text="As the rate schedule prints it.")),
                (
                    "group",
                    models.CharField(
                        choices=[
                            ("delivery", "Delivery"),
                            ("rider", "Rate riders"),
                            ("upstream", "Upstream"),
                            ("carbon", "Carbon"),
                            ("supply", "Gas supply"),
                            ("service", "Service"),
                        ],
                        help_text="The part of the bill it is in.",
                    ),
                ),
                (
                    "basis",
                    models.CharField(
                        choices=[
                            ("month", "Month"),
                            ("volume", "Volume"),
                            ("firm_volume", "Firm volume"),
                            ("interruptible_volume", "Interruptible volume"),
                            ("demand", "Contract demand"),
                            ("transition_volume", "Transition volume"),
                            ("shortfall_firm", "Firm shortfall"),
                            ("shortfall_interruptible", "Interruptible shortfall"),
                            ("overrun_authorized", "Authorized overrun"),
                            ("overrun_unauthorized", "Unauthorized overrun"),
                            ("event", "Event"),
                        ],
                        help_text="The quantity that it is billed on.",
                    ),
                ),
                (
                    "rate",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        help_text="In the charge's unit; negative for a credit. Empty if negotiated or at cost.",
                        null=True,
                    ),
                ),
                (
                    "unit",
                    models.CharField(
                        choices=[
                            ("$/month", "$/month"),
                            ("c/m3", "¢/m³"),
                            ("$/m3", "$/m³"),
                            ("$/mcf", "$/mcf"),
                            ("$", "$"),
                        ]
                    ),
                ),
                (
                    "block",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="1 for the first block of a month's volume, and so on.",
                        null=True,
                    ),
                ),
                (
                    "up_to",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        help_text="The block's upper limit. Empty for the last block.",
                        null=True,
                        verbose_name="up to (m³ a month)",
                    ),
                ),
                (
                    "floor",
                    apps.core.fields.ExactDecimalField(
                        blank=True, help_text="The lowest negotiated rate.", null=True
                    ),
                ),
                (
                    "ceiling",
                    apps.core.fields.ExactDecimalField(
                        blank=True, help_text="The highest negotiated rate.", null=True
                    ),
                ),
                (
                    "when",
                    models.CharField(
                        blank=True,
                        help_text="A customer option, such as supply=system.",
                        verbose_name="only when",
                    ),
                ),
                (
                    "start",
                    models.DateField(
                        blank=True,
                        help_text="The effective date if empty.",
                        null=True,
                        verbose_name="from",
                    ),
                ),
                (
                    "until",
                    models.DateField(
                        blank=True, help_text="The last day, as for a rider.", null=True
                    ),
                ),
                (
                    "within",
                    apps.core.fields.WordsField(
                        blank=True,
                        default=tuple,
                        help_text="Codes of the charges that it is printed as part of.",
                        verbose_name="printed within",
                    ),
                ),
                (
                    "priced_as",
                    models.CharField(
                        blank=True,
                        help_text="CLASS/CODE of the charge whose rates this one is billed at.",
                    ),
                ),
                (
                    "cites",
                    models.CharField(
                        blank=True, help_text="The docket printed beside it, if another's."
                    ),
                ),
                (
                    "note",
                    models.CharField(
                        blank=True, help_text="Printed only for service and at-cost charges."
                    ),
                ),
                (
                    "origin",
                    models.CharField(
                        choices=[("stated", "Stated"), ("computed", "Computed")],
                        default="stated",
                        editable=False,
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="charges",
                        to="tariffs.order",
                    ),
                ),
                (
                    "rate_class",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        to="tariffs.rateclass",
                        verbose_name="class",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Season",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(help_text="Such as summer or off_peak.", max_length=64)),
                ("start", models.CharField(max_length=5, verbose_name="first day (MM-DD)")),
                (
                    "end",
                    models.CharField(
                        help_text="A season may run over the new year.",
                        max_length=5,
                        verbose_name="last day (MM-DD)",
                    ),
                ),
                (
                    "rate_class",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="seasons",
                        to="tariffs.rateclass",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="SeasonChange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "code",
                    models.CharField(
                        blank=True,
                        help_text="List all of the class's new seasons. One row with no code ends its seasons.",
                        max_length=64,
                    ),
                ),
                (
                    "start",
                    models.CharField(blank=True, max_length=5, verbose_name="first day (MM-DD)"),
                ),
                (
                    "end",
                    models.CharField(blank=True, max_length=5, verbose_name="last day (MM-DD)"),
                ),
                (
                    "order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="seasons",
                        to="tariffs.order",
                    ),
                ),
                (
                    "rate_class",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        to="tariffs.rateclass",
                        verbose_name="class",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Term",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "code",
                    models.CharField(
                        help_text="Such as eligibility. A later order replaces a class's term of the same code.",
                        max_length=64,
                    ),
                ),
                ("heading", models.CharField(blank=True)),
                (
                    "placement",
                    models.CharField(
                        choices=[("before", "Before the rates"), ("after", "After the rates")],
                        default="after",
                    ),
                ),
                (
                    "text",
                    models.TextField(
                        blank=True,
                        help_text="Plain text, with an empty line between paragraphs. Leave it empty to withdraw the term. Quote a rate as [[rate/CLASS/CODE]]; never type one.",
                    ),
                ),
                ("classes", models.ManyToManyField(related_name="+", to="tariffs.rateclass")),
                (
                    "order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="terms",
                        to="tariffs.order",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="HistoricalTerm_classes",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("m2m_history_id", models.AutoField(primary_key=True, serialize=False)),
                (
                    "history",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        to="tariffs.historicalterm",
                    ),
                ),
                (
                    "rateclass",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_tablespace="",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.rateclass",
                    ),
                ),
                (
                    "term",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_tablespace="",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.term",
                    ),
                ),
            ],
            options={
                "verbose_name": "HistoricalTerm_classes",
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.AddConstraint(
            model_name="order",
            constraint=models.UniqueConstraint(
                fields=("area", "docket"), name="one_order_per_docket"
            ),
        ),
        migrations.AddConstraint(
            model_name="order",
            constraint=models.CheckConstraint(
                condition=models.Q(("sealed", True), ("status", "proposed"), _negated=True),
                name="sealed_is_approved",
            ),
        ),
        migrations.AddConstraint(
            model_name="rateclass",
            constraint=models.UniqueConstraint(fields=("area", "code"), name="one_class_per_code"),
        ),
        migrations.AddConstraint(
            model_name="season",
            constraint=models.UniqueConstraint(
                fields=("rate_class", "code"), name="one_season_per_code"
            ),
        ),
    ]
