from decimal import Decimal

import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import apps.core.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("core", "0001_initial"),
        ("deferrals", "0001_initial"),
        ("determinants", "0001_initial"),
        ("tariffs", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Filing",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "docket",
                    models.CharField(
                        help_text="The regulator's file number. A draft can go by a working name until it has one.",
                        max_length=64,
                        unique=True,
                    ),
                ),
                ("title", models.CharField(help_text="Such as 2025 incentive rate adjustment.")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("review", "In review"),
                            ("filed", "Filed"),
                            ("approved", "Approved"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="draft",
                        editable=False,
                    ),
                ),
                ("effective", models.DateField(help_text="The first day of the new rates.")),
                (
                    "implemented",
                    models.DateField(
                        blank=True,
                        help_text="The date of the first bills at the new rates, if later. Riders start on it.",
                        null=True,
                    ),
                ),
                (
                    "as_of",
                    models.DateField(
                        blank=True,
                        help_text="Ignore orders decided after this date. Usually empty.",
                        null=True,
                    ),
                ),
                (
                    "complete",
                    models.BooleanField(
                        default=False,
                        help_text="Its order replaces the whole tariff, as for a new area.",
                    ),
                ),
                (
                    "notice_bill",
                    models.CharField(
                        blank=True,
                        help_text="The bill comparison to quote, by name. If empty, the most complete.",
                        max_length=64,
                        verbose_name="comparison",
                    ),
                ),
                (
                    "notice_customer",
                    models.CharField(
                        blank=True,
                        help_text="CLASS or CLASS.SEGMENT, such as 1.residential. If empty, the most numerous.",
                        verbose_name="typical customer",
                    ),
                ),
                ("filed", models.DateField(blank=True, editable=False, null=True)),
                ("decided", models.DateField(blank=True, editable=False, null=True)),
                ("interim", models.BooleanField(default=False, editable=False)),
                ("is_stale", models.BooleanField(default=False, editable=False)),
                (
                    "area",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="filings",
                        to="tariffs.area",
                    ),
                ),
                (
                    "determinants",
                    models.ForeignKey(
                        blank=True,
                        help_text="The quantities for the price cap and the riders.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="determinants.determinantset",
                        verbose_name="billing determinants",
                    ),
                ),
                (
                    "finalizes",
                    models.ManyToManyField(
                        blank=True,
                        help_text="Interim orders that its order will make final.",
                        limit_choices_to={"status": "interim"},
                        related_name="+",
                        to="tariffs.order",
                    ),
                ),
                (
                    "order",
                    models.OneToOneField(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="tariffs.order",
                    ),
                ),
                (
                    "scenario_of",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="scenarios",
                        to="filings.filing",
                    ),
                ),
            ],
            options={
                "ordering": ["-effective", "-id"],
                "permissions": [
                    ("review_filing", "Can review a filing"),
                    ("file_filing", "Can file a filing"),
                    ("approve_filing", "Can record a filing's approval"),
                ],
            },
        ),
        migrations.CreateModel(
            name="Earnings",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "approved_roe",
                    apps.core.fields.ExactDecimalField(
                        verbose_name="approved return on equity (%)"
                    ),
                ),
                (
                    "off_ramp_points",
                    apps.core.fields.ExactDecimalField(
                        default=Decimal("300"),
                        help_text="How far the latest year's return may be from the approved one, either way.",
                        verbose_name="off-ramp (basis points)",
                    ),
                ),
                (
                    "sharing_points",
                    apps.core.fields.ExactDecimalField(
                        default=Decimal("150"),
                        help_text="Above the approved return.",
                        verbose_name="sharing starts at (basis points)",
                    ),
                ),
                (
                    "share",
                    apps.core.fields.ExactDecimalField(
                        default=Decimal("50"), verbose_name="customers' share (%)"
                    ),
                ),
                (
                    "refunded",
                    apps.core.fields.ExactDecimalField(
                        default=Decimal("0"),
                        help_text="In this term, if there is no account.",
                        verbose_name="already refunded ($)",
                    ),
                ),
                (
                    "account",
                    models.ForeignKey(
                        blank=True,
                        help_text="Approval brings its principal to the cumulative amount owed to customers.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="deferrals.account",
                        verbose_name="sharing account",
                    ),
                ),
                (
                    "filing",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="earnings",
                        to="filings.filing",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "earnings",
            },
        ),
        migrations.CreateModel(
            name="BillComparison",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(help_text="Such as annual.", max_length=64)),
                (
                    "months",
                    apps.core.fields.IntegersField(
                        blank=True,
                        default=tuple,
                        help_text="Of the profile, such as 1 2 3. All twelve if empty.",
                    ),
                ),
                (
                    "before_date",
                    models.DateField(
                        blank=True,
                        help_text="Leave both empty for the current tariff.",
                        null=True,
                        verbose_name="rates on",
                    ),
                ),
                (
                    "rates",
                    models.CharField(
                        choices=[("published", "As published"), ("unrounded", "Unrounded")],
                        default="published",
                        help_text="Unrounded matches a spreadsheet that prices bills before it rounds the rates.",
                    ),
                ),
                (
                    "whole_m3",
                    models.BooleanField(
                        default=False,
                        help_text="Round each of a typical customer's quantities.",
                        verbose_name="whole m³",
                    ),
                ),
                (
                    "exclude",
                    apps.core.fields.WordsField(
                        blank=True,
                        default=tuple,
                        help_text="Charge codes or groups (delivery, rider, upstream, carbon, supply, service), with spaces between.",
                        verbose_name="leave out",
                    ),
                ),
                (
                    "before_order",
                    models.ForeignKey(
                        blank=True,
                        limit_choices_to={"status": "proposed"},
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="tariffs.order",
                        verbose_name="or a proposed order",
                    ),
                ),
                (
                    "determinants",
                    models.ForeignKey(
                        blank=True,
                        help_text="Each row, divided by its customers, is a typical customer.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="determinants.determinantset",
                        verbose_name="billing determinants",
                    ),
                ),
                (
                    "profile",
                    models.ForeignKey(
                        blank=True,
                        help_text="Or one customer's monthly volumes, run through the blocks.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="determinants.profile",
                    ),
                ),
                (
                    "filing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="bills",
                        to="filings.filing",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Attachment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "title",
                    models.CharField(
                        help_text="The title of its appendix, such as Auditor’s report."
                    ),
                ),
                ("name", models.CharField(editable=False, verbose_name="file")),
                ("sha256", models.CharField(editable=False, max_length=64)),
                ("rates", models.CharField(blank=True, editable=False)),
                (
                    "filing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="attachments",
                        to="filings.filing",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="GasSupply",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "opening_inventory",
                    apps.core.fields.ExactDecimalField(
                        help_text="At the date of the GPRA's balance brought forward.",
                        verbose_name="opening inventory (m³)",
                    ),
                ),
                (
                    "unaccounted_for_gas",
                    apps.core.fields.ExactDecimalField(
                        default=Decimal("0"), verbose_name="unaccounted-for gas (% of throughput)"
                    ),
                ),
                (
                    "forecast",
                    models.CharField(
                        blank=True,
                        help_text="Its purchases and throughput replace the unnamed ones, month by month.",
                        max_length=64,
                        verbose_name="named forecast",
                    ),
                ),
                (
                    "filing",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="gas_supply",
                        to="filings.filing",
                    ),
                ),
                (
                    "past_profile",
                    models.ForeignKey(
                        blank=True,
                        help_text="For the balance per typical customer. If empty: the bill comparison's profile, or the one named like it for the year before.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="determinants.profile",
                        verbose_name="past year's profile",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "gas supply",
            },
        ),
        migrations.CreateModel(
            name="HistoricalAttachment",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "title",
                    models.CharField(
                        help_text="The title of its appendix, such as Auditor’s report."
                    ),
                ),
                ("name", models.CharField(editable=False, verbose_name="file")),
                ("sha256", models.CharField(editable=False, max_length=64)),
                ("rates", models.CharField(blank=True, editable=False)),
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
                    "filing",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="filings.filing",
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
                "verbose_name": "historical attachment",
                "verbose_name_plural": "historical attachments",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalBillComparison",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(help_text="Such as annual.", max_length=64)),
                (
                    "months",
                    apps.core.fields.IntegersField(
                        blank=True,
                        default=tuple,
                        help_text="Of the profile, such as 1 2 3. All twelve if empty.",
                    ),
                ),
                (
                    "before_date",
                    models.DateField(
                        blank=True,
                        help_text="Leave both empty for the current tariff.",
                        null=True,
                        verbose_name="rates on",
                    ),
                ),
                (
                    "rates",
                    models.CharField(
                        choices=[("published", "As published"), ("unrounded", "Unrounded")],
                        default="published",
                        help_text="Unrounded matches a spreadsheet that prices bills before it rounds the rates.",
                    ),
                ),
                (
                    "whole_m3",
                    models.BooleanField(
                        default=False,
                        help_text="Round each of a typical customer's quantities.",
                        verbose_name="whole m³",
                    ),
                ),
                (
                    "exclude",
                    apps.core.fields.WordsField(
                        blank=True,
                        default=tuple,
                        help_text="Charge codes or groups (delivery, rider, upstream, carbon, supply, service), with spaces between.",
                        verbose_name="leave out",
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
                    "before_order",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        limit_choices_to={"status": "proposed"},
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.order",
                        verbose_name="or a proposed order",
                    ),
                ),
                (
                    "determinants",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="Each row, divided by its customers, is a typical customer.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="determinants.determinantset",
                        verbose_name="billing determinants",
                    ),
                ),
                (
                    "filing",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="filings.filing",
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
                    "profile",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="Or one customer's monthly volumes, run through the blocks.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="determinants.profile",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical bill comparison",
                "verbose_name_plural": "historical bill comparisons",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalEarnings",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "approved_roe",
                    apps.core.fields.ExactDecimalField(
                        verbose_name="approved return on equity (%)"
                    ),
                ),
                (
                    "off_ramp_points",
                    apps.core.fields.ExactDecimalField(
                        default=Decimal("300"),
                        help_text="How far the latest year's return may be from the approved one, either way.",
                        verbose_name="off-ramp (basis points)",
                    ),
                ),
                (
                    "sharing_points",
                    apps.core.fields.ExactDecimalField(
                        default=Decimal("150"),
                        help_text="Above the approved return.",
                        verbose_name="sharing starts at (basis points)",
                    ),
                ),
                (
                    "share",
                    apps.core.fields.ExactDecimalField(
                        default=Decimal("50"), verbose_name="customers' share (%)"
                    ),
                ),
                (
                    "refunded",
                    apps.core.fields.ExactDecimalField(
                        default=Decimal("0"),
                        help_text="In this term, if there is no account.",
                        verbose_name="already refunded ($)",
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
                    "account",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="Approval brings its principal to the cumulative amount owed to customers.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="deferrals.account",
                        verbose_name="sharing account",
                    ),
                ),
                (
                    "filing",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="filings.filing",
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
                "verbose_name": "historical earnings",
                "verbose_name_plural": "historical earnings",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalEarningsYear",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("year", models.PositiveSmallIntegerField()),
                (
                    "actual_roe",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        help_text="Used when income and equity are empty.",
                        null=True,
                        verbose_name="return on equity (%)",
                    ),
                ),
                (
                    "net_income",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        help_text="For sharing.",
                        null=True,
                        verbose_name="net income ($)",
                    ),
                ),
                (
                    "equity",
                    apps.core.fields.ExactDecimalField(
                        blank=True, help_text="For sharing.", null=True, verbose_name="equity ($)"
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
                    "earnings",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="filings.earnings",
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
                "verbose_name": "historical year",
                "verbose_name_plural": "historical years",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalFiling",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "docket",
                    models.CharField(
                        db_index=True,
                        help_text="The regulator's file number. A draft can go by a working name until it has one.",
                        max_length=64,
                    ),
                ),
                ("title", models.CharField(help_text="Such as 2025 incentive rate adjustment.")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("review", "In review"),
                            ("filed", "Filed"),
                            ("approved", "Approved"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="draft",
                        editable=False,
                    ),
                ),
                ("effective", models.DateField(help_text="The first day of the new rates.")),
                (
                    "implemented",
                    models.DateField(
                        blank=True,
                        help_text="The date of the first bills at the new rates, if later. Riders start on it.",
                        null=True,
                    ),
                ),
                (
                    "as_of",
                    models.DateField(
                        blank=True,
                        help_text="Ignore orders decided after this date. Usually empty.",
                        null=True,
                    ),
                ),
                (
                    "complete",
                    models.BooleanField(
                        default=False,
                        help_text="Its order replaces the whole tariff, as for a new area.",
                    ),
                ),
                (
                    "notice_bill",
                    models.CharField(
                        blank=True,
                        help_text="The bill comparison to quote, by name. If empty, the most complete.",
                        max_length=64,
                        verbose_name="comparison",
                    ),
                ),
                (
                    "notice_customer",
                    models.CharField(
                        blank=True,
                        help_text="CLASS or CLASS.SEGMENT, such as 1.residential. If empty, the most numerous.",
                        verbose_name="typical customer",
                    ),
                ),
                ("filed", models.DateField(blank=True, editable=False, null=True)),
                ("decided", models.DateField(blank=True, editable=False, null=True)),
                ("interim", models.BooleanField(default=False, editable=False)),
                ("is_stale", models.BooleanField(default=False, editable=False)),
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
                    "determinants",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="The quantities for the price cap and the riders.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="determinants.determinantset",
                        verbose_name="billing determinants",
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
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.order",
                    ),
                ),
                (
                    "scenario_of",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="filings.filing",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical filing",
                "verbose_name_plural": "historical filings",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalFiling_finalizes",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("m2m_history_id", models.AutoField(primary_key=True, serialize=False)),
                (
                    "filing",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_tablespace="",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="filings.filing",
                    ),
                ),
                (
                    "history",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        to="filings.historicalfiling",
                    ),
                ),
                (
                    "order",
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
                "verbose_name": "HistoricalFiling_finalizes",
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalGasSupply",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "opening_inventory",
                    apps.core.fields.ExactDecimalField(
                        help_text="At the date of the GPRA's balance brought forward.",
                        verbose_name="opening inventory (m³)",
                    ),
                ),
                (
                    "unaccounted_for_gas",
                    apps.core.fields.ExactDecimalField(
                        default=Decimal("0"), verbose_name="unaccounted-for gas (% of throughput)"
                    ),
                ),
                (
                    "forecast",
                    models.CharField(
                        blank=True,
                        help_text="Its purchases and throughput replace the unnamed ones, month by month.",
                        max_length=64,
                        verbose_name="named forecast",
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
                    "filing",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="filings.filing",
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
                    "past_profile",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="For the balance per typical customer. If empty: the bill comparison's profile, or the one named like it for the year before.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="determinants.profile",
                        verbose_name="past year's profile",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical gas supply",
                "verbose_name_plural": "historical gas supply",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalIncrementalCapital",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "budget",
                    apps.core.fields.ExactDecimalField(
                        help_text="The whole year's.", verbose_name="capital budget ($)"
                    ),
                ),
                (
                    "threshold",
                    apps.core.fields.ExactDecimalField(
                        help_text="The spending that rates already pay for.",
                        verbose_name="materiality threshold ($)",
                    ),
                ),
                (
                    "recovery_percent",
                    apps.core.fields.ExactDecimalField(
                        default=Decimal("100"),
                        help_text="For a year's revenue requirement: depreciation, return and tax over capital.",
                        verbose_name="share that a rider recovers (%)",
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
                    "filing",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="filings.filing",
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
                "verbose_name": "historical incremental capital",
                "verbose_name_plural": "historical incremental capital",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPassage",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=64)),
                ("heading", models.CharField(blank=True)),
                ("text", models.TextField(blank=True)),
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
                    "filing",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="filings.filing",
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
                "verbose_name": "historical section of the application",
                "verbose_name_plural": "historical section of the applications",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPriceCap",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "inflation",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        help_text="The price cap is inflation less productivity less stretch.",
                        null=True,
                        verbose_name="inflation (%)",
                    ),
                ),
                (
                    "productivity",
                    apps.core.fields.ExactDecimalField(
                        default=Decimal("0"), verbose_name="productivity factor (%)"
                    ),
                ),
                (
                    "stretch",
                    apps.core.fields.ExactDecimalField(
                        default=Decimal("0"), verbose_name="stretch factor (%)"
                    ),
                ),
                (
                    "bands",
                    models.CharField(
                        choices=[("hold", "Hold"), ("escalate", "Escalate by the cap")],
                        default="hold",
                        help_text="For the negotiated charges that have a rule.",
                        verbose_name="floors and ceilings",
                    ),
                ),
                (
                    "gdp_ipi_prior",
                    apps.core.fields.ExactDecimalField(
                        blank=True, null=True, verbose_name="GDP-IPI, prior year"
                    ),
                ),
                (
                    "gdp_ipi_latest",
                    apps.core.fields.ExactDecimalField(
                        blank=True, null=True, verbose_name="GDP-IPI, latest year"
                    ),
                ),
                (
                    "awe_prior",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        null=True,
                        verbose_name="average weekly earnings, prior year ($)",
                    ),
                ),
                (
                    "awe_latest",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        null=True,
                        verbose_name="average weekly earnings, latest year ($)",
                    ),
                ),
                (
                    "gdp_ipi_weight",
                    apps.core.fields.ExactDecimalField(
                        default=Decimal("70"),
                        help_text="Earnings have the rest.",
                        verbose_name="weight of GDP-IPI (%)",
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
                    "filing",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="filings.filing",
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
                "verbose_name": "historical price cap",
                "verbose_name_plural": "historical price caps",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPrintedFigure",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("figure", models.CharField(help_text="The figure's key, such as rate/1/fixed.")),
                (
                    "printed",
                    apps.core.fields.ExactDecimalField(
                        help_text="As another document prints it, with the same decimals."
                    ),
                ),
                (
                    "tolerance",
                    apps.core.fields.ExactDecimalField(
                        blank=True, help_text="Half the last digit if empty.", null=True
                    ),
                ),
                ("where", models.CharField(blank=True, help_text="Such as Table 6.")),
                ("expect", models.CharField(blank=True, editable=False)),
                ("note", models.CharField(blank=True)),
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
                    "filing",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="filings.filing",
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
                "verbose_name": "historical printed figure",
                "verbose_name_plural": "historical printed figures",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalRider",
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
                        help_text="Its charge code, such as reda_2025. Use a new one each year.",
                        max_length=64,
                    ),
                ),
                ("label", models.CharField(help_text="As the rate schedules print it.")),
                (
                    "source",
                    models.CharField(
                        choices=[
                            ("account", "A deferral account's balance"),
                            ("shared_tax", "Shared tax changes"),
                            ("amount", "A stated amount"),
                            ("foregone_revenue", "Foregone revenue"),
                            ("residual", "An earlier rider's residual"),
                            ("earnings_sharing", "Earnings sharing"),
                            ("z_factor", "A Z-factor claim"),
                            ("incremental_capital", "Incremental capital"),
                        ],
                        help_text="Where its amount comes from.",
                    ),
                ),
                (
                    "vintages",
                    apps.core.fields.IntegersField(
                        blank=True,
                        default=tuple,
                        help_text="The years to dispose of, such as 2023 2024.",
                    ),
                ),
                (
                    "interest_through",
                    apps.core.fields.MonthField(
                        blank=True,
                        help_text="The balance is taken at the end of this month.",
                        null=True,
                    ),
                ),
                (
                    "amount",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        help_text="Negative for a refund.",
                        null=True,
                        verbose_name="amount ($)",
                    ),
                ),
                (
                    "foregone_months",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        help_text="If empty, the months from the effective date to implementation.",
                        null=True,
                        verbose_name="months foregone",
                    ),
                ),
                (
                    "residual_of",
                    models.CharField(
                        blank=True,
                        help_text="An approved rider as DOCKET/CODE, from the list of rider recoveries.",
                    ),
                ),
                (
                    "claim",
                    models.CharField(
                        blank=True,
                        help_text="Its code.",
                        max_length=64,
                        verbose_name="Z-factor claim",
                    ),
                ),
                (
                    "allocate_by",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("customers", "Customers"),
                            ("volume", "Volume"),
                            ("demand", "Contract demand"),
                            ("revenue", "Current revenue"),
                        ],
                        help_text="How the classes share the amount. Empty where each has its own.",
                    ),
                ),
                (
                    "recover_by",
                    models.CharField(
                        choices=[
                            ("month", "Customer-months ($/month)"),
                            ("volume", "Volume (¢/m³)"),
                            ("demand", "Contract demand (¢/m³)"),
                        ],
                        help_text="What it is billed on.",
                    ),
                ),
                (
                    "months",
                    models.PositiveSmallIntegerField(default=12, verbose_name="term (months)"),
                ),
                (
                    "starts",
                    models.DateField(
                        blank=True, help_text="The implementation date if empty.", null=True
                    ),
                ),
                (
                    "decimals",
                    models.PositiveSmallIntegerField(
                        blank=True, help_text="If empty, 2 for $/month and 4 for ¢/m³.", null=True
                    ),
                ),
                (
                    "round_first",
                    models.BooleanField(
                        default=False,
                        help_text="Use the rounded rate even in comparisons at unrounded rates.",
                    ),
                ),
                (
                    "publish",
                    models.BooleanField(default=True, help_text="Off keeps it out of the tariff."),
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
                    "account",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="deferrals.account",
                    ),
                ),
                (
                    "filing",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="filings.filing",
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
                    "record_in",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="Approval posts the amount to this account, to be recovered later.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="deferrals.account",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical rider",
                "verbose_name_plural": "historical riders",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSharedTax",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "taxable_income",
                    apps.core.fields.ExactDecimalField(
                        help_text="The same in both years.", verbose_name="taxable income ($)"
                    ),
                ),
                (
                    "share",
                    apps.core.fields.ExactDecimalField(
                        default=Decimal("50"),
                        help_text="Of the change in grossed-up tax.",
                        verbose_name="customers' share (%)",
                    ),
                ),
                (
                    "base_federal",
                    apps.core.fields.ExactDecimalField(verbose_name="federal rate, base year (%)"),
                ),
                (
                    "current_federal",
                    apps.core.fields.ExactDecimalField(
                        verbose_name="federal rate, current year (%)"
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
                    "filing",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="filings.filing",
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
                "verbose_name": "historical shared tax",
                "verbose_name_plural": "historical shared tax",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalStatedCharge",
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
                    "filing",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="filings.filing",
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
                        verbose_name="class",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical stated charge",
                "verbose_name_plural": "historical stated charges",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalStatedSeason",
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
                    "filing",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="filings.filing",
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
                        verbose_name="class",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical stated season",
                "verbose_name_plural": "historical stated seasons",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalStatedTerm",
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
                    "filing",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="filings.filing",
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
                "verbose_name": "historical stated term",
                "verbose_name_plural": "historical stated terms",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSubtotal",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "name",
                    models.CharField(
                        help_text="Such as delivery. The notice prints it too.", max_length=64
                    ),
                ),
                (
                    "members",
                    apps.core.fields.WordsField(
                        default=tuple,
                        help_text="Charge codes or groups (delivery, rider, upstream, carbon, supply, service), with spaces between.",
                        verbose_name="adds up",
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
                    "comparison",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="filings.billcomparison",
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
                "verbose_name": "historical subtotal",
                "verbose_name_plural": "historical subtotals",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalZFactor",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "code",
                    models.CharField(help_text="A rider names the claim by this.", max_length=64),
                ),
                (
                    "label",
                    models.CharField(
                        help_text="Such as Flood of April 2024.", verbose_name="event"
                    ),
                ),
                (
                    "amount",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        help_text="Negative for a saving.",
                        null=True,
                        verbose_name="amount ($)",
                    ),
                ),
                (
                    "threshold",
                    apps.core.fields.ExactDecimalField(
                        default=Decimal("50000"), verbose_name="materiality threshold ($)"
                    ),
                ),
                ("occurred", models.DateField()),
                (
                    "notified",
                    models.DateField(
                        blank=True,
                        help_text="When the regulator was told. It must be within six months.",
                        null=True,
                    ),
                ),
                (
                    "causation",
                    models.BooleanField(default=False, verbose_name="the event caused the cost"),
                ),
                (
                    "prudence",
                    models.BooleanField(
                        default=False, verbose_name="the cost was prudently incurred"
                    ),
                ),
                (
                    "outside_control",
                    models.BooleanField(
                        default=False, verbose_name="it was outside management's control"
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
                    "account",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="The account's principal is then the amount, and a rider takes the account.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="deferrals.account",
                        verbose_name="or its deferral account",
                    ),
                ),
                (
                    "filing",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="filings.filing",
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
                "verbose_name": "historical Z-factor claim",
                "verbose_name_plural": "historical Z-factor claims",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="IncrementalCapital",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "budget",
                    apps.core.fields.ExactDecimalField(
                        help_text="The whole year's.", verbose_name="capital budget ($)"
                    ),
                ),
                (
                    "threshold",
                    apps.core.fields.ExactDecimalField(
                        help_text="The spending that rates already pay for.",
                        verbose_name="materiality threshold ($)",
                    ),
                ),
                (
                    "recovery_percent",
                    apps.core.fields.ExactDecimalField(
                        default=Decimal("100"),
                        help_text="For a year's revenue requirement: depreciation, return and tax over capital.",
                        verbose_name="share that a rider recovers (%)",
                    ),
                ),
                (
                    "filing",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="incremental_capital",
                        to="filings.filing",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "incremental capital",
            },
        ),
        migrations.CreateModel(
            name="HistoricalCapitalProject",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField()),
                ("cost", apps.core.fields.ExactDecimalField(verbose_name="cost ($)")),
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
                    "capital",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="filings.incrementalcapital",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical project",
                "verbose_name_plural": "historical projects",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="CapitalProject",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField()),
                ("cost", apps.core.fields.ExactDecimalField(verbose_name="cost ($)")),
                (
                    "capital",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="projects",
                        to="filings.incrementalcapital",
                    ),
                ),
            ],
            options={
                "verbose_name": "project",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Passage",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=64)),
                ("heading", models.CharField(blank=True)),
                ("text", models.TextField(blank=True)),
                (
                    "filing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="narrative",
                        to="filings.filing",
                    ),
                ),
            ],
            options={
                "verbose_name": "section of the application",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="PriceCap",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "inflation",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        help_text="The price cap is inflation less productivity less stretch.",
                        null=True,
                        verbose_name="inflation (%)",
                    ),
                ),
                (
                    "productivity",
                    apps.core.fields.ExactDecimalField(
                        default=Decimal("0"), verbose_name="productivity factor (%)"
                    ),
                ),
                (
                    "stretch",
                    apps.core.fields.ExactDecimalField(
                        default=Decimal("0"), verbose_name="stretch factor (%)"
                    ),
                ),
                (
                    "bands",
                    models.CharField(
                        choices=[("hold", "Hold"), ("escalate", "Escalate by the cap")],
                        default="hold",
                        help_text="For the negotiated charges that have a rule.",
                        verbose_name="floors and ceilings",
                    ),
                ),
                (
                    "gdp_ipi_prior",
                    apps.core.fields.ExactDecimalField(
                        blank=True, null=True, verbose_name="GDP-IPI, prior year"
                    ),
                ),
                (
                    "gdp_ipi_latest",
                    apps.core.fields.ExactDecimalField(
                        blank=True, null=True, verbose_name="GDP-IPI, latest year"
                    ),
                ),
                (
                    "awe_prior",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        null=True,
                        verbose_name="average weekly earnings, prior year ($)",
                    ),
                ),
                (
                    "awe_latest",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        null=True,
                        verbose_name="average weekly earnings, latest year ($)",
                    ),
                ),
                (
                    "gdp_ipi_weight",
                    apps.core.fields.ExactDecimalField(
                        default=Decimal("70"),
                        help_text="Earnings have the rest.",
                        verbose_name="weight of GDP-IPI (%)",
                    ),
                ),
                (
                    "filing",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="price_cap",
                        to="filings.filing",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="HistoricalCapRule",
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
                        help_text="A charge with no rule is outside the cap.",
                        max_length=64,
                        verbose_name="charge code",
                    ),
                ),
                (
                    "rule",
                    models.CharField(
                        choices=[
                            ("escalate", "Escalate"),
                            ("hold", "Hold"),
                            ("step", "Step"),
                            ("restate", "Restate"),
                            ("balance", "Balance"),
                            ("pass_through", "Pass through"),
                        ],
                        help_text="Escalate: by the cap. Hold: unchanged. Step: plus an amount. Restate: an earlier rate under past caps and this one. Balance: whatever meets the class's target. Pass through: unchanged, and not escalated in the target.",
                    ),
                ),
                (
                    "season",
                    models.CharField(
                        blank=True,
                        help_text="Only for a step or an earlier rate that differs by season.",
                        max_length=64,
                    ),
                ),
                (
                    "amount",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        help_text="In the charge's own unit.",
                        null=True,
                        verbose_name="step or earlier rate",
                    ),
                ),
                (
                    "past_caps",
                    apps.core.fields.DecimalsField(
                        blank=True,
                        default=tuple,
                        help_text="To restate: each year's cap, such as 1.8 2.9.",
                        verbose_name="past caps (%)",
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
                        verbose_name="class",
                    ),
                ),
                (
                    "price_cap",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="filings.pricecap",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical rule",
                "verbose_name_plural": "historical rules",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="CapRule",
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
                        help_text="A charge with no rule is outside the cap.",
                        max_length=64,
                        verbose_name="charge code",
                    ),
                ),
                (
                    "rule",
                    models.CharField(
                        choices=[
                            ("escalate", "Escalate"),
                            ("hold", "Hold"),
                            ("step", "Step"),
                            ("restate", "Restate"),
                            ("balance", "Balance"),
                            ("pass_through", "Pass through"),
                        ],
                        help_text="Escalate: by the cap. Hold: unchanged. Step: plus an amount. Restate: an earlier rate under past caps and this one. Balance: whatever meets the class's target. Pass through: unchanged, and not escalated in the target.",
                    ),
                ),
                (
                    "season",
                    models.CharField(
                        blank=True,
                        help_text="Only for a step or an earlier rate that differs by season.",
                        max_length=64,
                    ),
                ),
                (
                    "amount",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        help_text="In the charge's own unit.",
                        null=True,
                        verbose_name="step or earlier rate",
                    ),
                ),
                (
                    "past_caps",
                    apps.core.fields.DecimalsField(
                        blank=True,
                        default=tuple,
                        help_text="To restate: each year's cap, such as 1.8 2.9.",
                        verbose_name="past caps (%)",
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
                (
                    "price_cap",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="rules",
                        to="filings.pricecap",
                    ),
                ),
            ],
            options={
                "verbose_name": "rule",
                "ordering": ["rate_class__position", "rate_class_id", "code", "season"],
            },
        ),
        migrations.CreateModel(
            name="PrintedFigure",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("figure", models.CharField(help_text="The figure's key, such as rate/1/fixed.")),
                (
                    "printed",
                    apps.core.fields.ExactDecimalField(
                        help_text="As another document prints it, with the same decimals."
                    ),
                ),
                (
                    "tolerance",
                    apps.core.fields.ExactDecimalField(
                        blank=True, help_text="Half the last digit if empty.", null=True
                    ),
                ),
                ("where", models.CharField(blank=True, help_text="Such as Table 6.")),
                ("expect", models.CharField(blank=True, editable=False)),
                ("note", models.CharField(blank=True)),
                (
                    "filing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="printed",
                        to="filings.filing",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Rebill",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("rates", models.JSONField()),
                ("legend", models.CharField()),
                ("shards", models.JSONField()),
                (
                    "tallies",
                    models.JSONField(
                        default=dict, help_text="By shard: its counts, and its accounts' file."
                    ),
                ),
                ("output", models.JSONField(blank=True, null=True)),
                (
                    "accounts",
                    models.CharField(blank=True, help_text="The CSV of every account, in storage."),
                ),
                (
                    "exhibit",
                    models.CharField(blank=True, help_text="The aggregate PDF, in storage."),
                ),
                (
                    "extract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="rebills",
                        to="determinants.extract",
                    ),
                ),
                (
                    "filing",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="rebill",
                        to="filings.filing",
                    ),
                ),
            ],
            options={
                "verbose_name": "re-billing",
            },
        ),
        migrations.CreateModel(
            name="Review",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("fingerprint", models.CharField(max_length=64)),
                ("submitted_at", models.DateTimeField(auto_now_add=True)),
                (
                    "outcome",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("accepted", "Accepted"),
                            ("returned", "Returned"),
                            ("reopened", "Reopened by an edit"),
                        ],
                    ),
                ),
                ("finished_at", models.DateTimeField(blank=True, null=True)),
                ("comment", models.TextField(blank=True)),
                (
                    "reasons",
                    models.JSONField(default=list, help_text="[message, reason] for each warning."),
                ),
                (
                    "filing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="reviews",
                        to="filings.filing",
                    ),
                ),
                (
                    "reviewer",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "submitted_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Rider",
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
                        help_text="Its charge code, such as reda_2025. Use a new one each year.",
                        max_length=64,
                    ),
                ),
                ("label", models.CharField(help_text="As the rate schedules print it.")),
                (
                    "source",
                    models.CharField(
                        choices=[
                            ("account", "A deferral account's balance"),
                            ("shared_tax", "Shared tax changes"),
                            ("amount", "A stated amount"),
                            ("foregone_revenue", "Foregone revenue"),
                            ("residual", "An earlier rider's residual"),
                            ("earnings_sharing", "Earnings sharing"),
                            ("z_factor", "A Z-factor claim"),
                            ("incremental_capital", "Incremental capital"),
                        ],
                        help_text="Where its amount comes from.",
                    ),
                ),
                (
                    "vintages",
                    apps.core.fields.IntegersField(
                        blank=True,
                        default=tuple,
                        help_text="The years to dispose of, such as 2023 2024.",
                    ),
                ),
                (
                    "interest_through",
                    apps.core.fields.MonthField(
                        blank=True,
                        help_text="The balance is taken at the end of this month.",
                        null=True,
                    ),
                ),
                (
                    "amount",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        help_text="Negative for a refund.",
                        null=True,
                        verbose_name="amount ($)",
                    ),
                ),
                (
                    "foregone_months",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        help_text="If empty, the months from the effective date to implementation.",
                        null=True,
                        verbose_name="months foregone",
                    ),
                ),
                (
                    "residual_of",
                    models.CharField(
                        blank=True,
                        help_text="An approved rider as DOCKET/CODE, from the list of rider recoveries.",
                    ),
                ),
                (
                    "claim",
                    models.CharField(
                        blank=True,
                        help_text="Its code.",
                        max_length=64,
                        verbose_name="Z-factor claim",
                    ),
                ),
                (
                    "allocate_by",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("customers", "Customers"),
                            ("volume", "Volume"),
                            ("demand", "Contract demand"),
                            ("revenue", "Current revenue"),
                        ],
                        help_text="How the classes share the amount. Empty where each has its own.",
                    ),
                ),
                (
                    "recover_by",
                    models.CharField(
                        choices=[
                            ("month", "Customer-months ($/month)"),
                            ("volume", "Volume (¢/m³)"),
                            ("demand", "Contract demand (¢/m³)"),
                        ],
                        help_text="What it is billed on.",
                    ),
                ),
                (
                    "months",
                    models.PositiveSmallIntegerField(default=12, verbose_name="term (months)"),
                ),
                (
                    "starts",
                    models.DateField(
                        blank=True, help_text="The implementation date if empty.", null=True
                    ),
                ),
                (
                    "decimals",
                    models.PositiveSmallIntegerField(
                        blank=True, help_text="If empty, 2 for $/month and 4 for ¢/m³.", null=True
                    ),
                ),
                (
                    "round_first",
                    models.BooleanField(
                        default=False,
                        help_text="Use the rounded rate even in comparisons at unrounded rates.",
                    ),
                ),
                (
                    "publish",
                    models.BooleanField(default=True, help_text="Off keeps it out of the tariff."),
                ),
                (
                    "account",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="deferrals.account",
                    ),
                ),
                ("classes", models.ManyToManyField(related_name="+", to="tariffs.rateclass")),
                (
                    "filing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="riders",
                        to="filings.filing",
                    ),
                ),
                (
                    "record_in",
                    models.ForeignKey(
                        blank=True,
                        help_text="Approval posts the amount to this account, to be recovered later.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="deferrals.account",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalRiderVolume",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "yearly",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        help_text="In place of the determinants'.",
                        null=True,
                        verbose_name="yearly volume (m³)",
                    ),
                ),
                (
                    "period",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        help_text="For a rider shorter than a year, since gas use is seasonal.",
                        null=True,
                        verbose_name="volume over the term (m³)",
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
                        verbose_name="class",
                    ),
                ),
                (
                    "rider",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="filings.rider",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical volume override",
                "verbose_name_plural": "historical volume overrides",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalRider_classes",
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
                        to="filings.historicalrider",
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
                    "rider",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_tablespace="",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="filings.rider",
                    ),
                ),
            ],
            options={
                "verbose_name": "HistoricalRider_classes",
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="RiderVolume",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "yearly",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        help_text="In place of the determinants'.",
                        null=True,
                        verbose_name="yearly volume (m³)",
                    ),
                ),
                (
                    "period",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        help_text="For a rider shorter than a year, since gas use is seasonal.",
                        null=True,
                        verbose_name="volume over the term (m³)",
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
                (
                    "rider",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="class_volumes",
                        to="filings.rider",
                    ),
                ),
            ],
            options={
                "verbose_name": "volume override",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Run",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "stage",
                    models.CharField(
                        choices=[
                            ("draft", "DRAFT, not filed"),
                            ("filed", "Proposed, as filed"),
                            ("approved", "Approved"),
                        ]
                    ),
                ),
                ("read_at", models.DateTimeField(help_text="When its inputs were read.")),
                ("inputs", models.JSONField()),
                ("fingerprint", models.CharField(max_length=64)),
                ("engine_version", models.CharField()),
                ("output", models.JSONField()),
                ("errors", models.PositiveIntegerField()),
                ("warnings", models.PositiveIntegerField()),
                (
                    "digest",
                    models.CharField(
                        help_text="Of its inputs, engine and output together.", max_length=64
                    ),
                ),
                (
                    "filing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="runs",
                        to="filings.filing",
                    ),
                ),
            ],
            options={
                "ordering": ["-read_at", "-id"],
            },
        ),
        migrations.CreateModel(
            name="Revision",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.PositiveSmallIntegerField()),
                ("title", models.CharField()),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("price_cap", "Price cap"),
                            ("gas_supply", "Gas supply"),
                            ("stated", "Stated rates"),
                        ]
                    ),
                ),
                ("effective", models.DateField()),
                ("implemented", models.DateField(blank=True, null=True)),
                ("filed", models.DateField(blank=True, null=True)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "filed_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "filing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="revisions",
                        to="filings.filing",
                    ),
                ),
                (
                    "run",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="revision",
                        to="filings.run",
                    ),
                ),
            ],
            options={
                "ordering": ["-number"],
            },
        ),
        migrations.CreateModel(
            name="Document",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField()),
                ("title", models.CharField()),
                ("position", models.PositiveSmallIntegerField()),
                (
                    "digest",
                    models.CharField(
                        help_text="Ties its bytes to its name and its run.", max_length=64
                    ),
                ),
                (
                    "rendering",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="documents",
                        to="core.rendering",
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="documents",
                        to="filings.run",
                    ),
                ),
            ],
            options={
                "ordering": ["position"],
            },
        ),
        migrations.CreateModel(
            name="Decision",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "filing",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="decision",
                        to="filings.filing",
                    ),
                ),
                (
                    "run",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="decision",
                        to="filings.run",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="SharedTax",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "taxable_income",
                    apps.core.fields.ExactDecimalField(
                        help_text="The same in both years.", verbose_name="taxable income ($)"
                    ),
                ),
                (
                    "share",
                    apps.core.fields.ExactDecimalField(
                        default=Decimal("50"),
                        help_text="Of the change in grossed-up tax.",
                        verbose_name="customers' share (%)",
                    ),
                ),
                (
                    "base_federal",
                    apps.core.fields.ExactDecimalField(verbose_name="federal rate, base year (%)"),
                ),
                (
                    "current_federal",
                    apps.core.fields.ExactDecimalField(
                        verbose_name="federal rate, current year (%)"
                    ),
                ),
                (
                    "filing",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="shared_tax",
                        to="filings.filing",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "shared tax",
            },
        ),
        migrations.CreateModel(
            name="HistoricalTaxBracket",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "year",
                    models.CharField(choices=[("base", "Base year"), ("current", "Current year")]),
                ),
                (
                    "up_to",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        help_text="Empty for the top bracket.",
                        null=True,
                        verbose_name="income up to ($)",
                    ),
                ),
                ("rate", apps.core.fields.ExactDecimalField(verbose_name="rate (%)")),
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
                    "shared_tax",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="filings.sharedtax",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical provincial bracket",
                "verbose_name_plural": "historical provincial brackets",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="StatedCharge",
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
                    "filing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="charges",
                        to="filings.filing",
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
            name="StatedSeason",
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
                    "filing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="seasons",
                        to="filings.filing",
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
            name="StatedTerm",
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
                    "filing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="terms",
                        to="filings.filing",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="HistoricalStatedTerm_classes",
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
                        to="filings.historicalstatedterm",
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
                    "statedterm",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_tablespace="",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="filings.statedterm",
                    ),
                ),
            ],
            options={
                "verbose_name": "HistoricalStatedTerm_classes",
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Subtotal",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "name",
                    models.CharField(
                        help_text="Such as delivery. The notice prints it too.", max_length=64
                    ),
                ),
                (
                    "members",
                    apps.core.fields.WordsField(
                        default=tuple,
                        help_text="Charge codes or groups (delivery, rider, upstream, carbon, supply, service), with spaces between.",
                        verbose_name="adds up",
                    ),
                ),
                (
                    "comparison",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="subtotals",
                        to="filings.billcomparison",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="TaxBracket",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "year",
                    models.CharField(choices=[("base", "Base year"), ("current", "Current year")]),
                ),
                (
                    "up_to",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        help_text="Empty for the top bracket.",
                        null=True,
                        verbose_name="income up to ($)",
                    ),
                ),
                ("rate", apps.core.fields.ExactDecimalField(verbose_name="rate (%)")),
                (
                    "shared_tax",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="brackets",
                        to="filings.sharedtax",
                    ),
                ),
            ],
            options={
                "verbose_name": "provincial bracket",
                "ordering": ["year", "id"],
            },
        ),
        migrations.CreateModel(
            name="ZFactor",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "code",
                    models.CharField(help_text="A rider names the claim by this.", max_length=64),
                ),
                (
                    "label",
                    models.CharField(
                        help_text="Such as Flood of April 2024.", verbose_name="event"
                    ),
                ),
                (
                    "amount",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        help_text="Negative for a saving.",
                        null=True,
                        verbose_name="amount ($)",
                    ),
                ),
                (
                    "threshold",
                    apps.core.fields.ExactDecimalField(
                        default=Decimal("50000"), verbose_name="materiality threshold ($)"
                    ),
                ),
                ("occurred", models.DateField()),
                (
                    "notified",
                    models.DateField(
                        blank=True,
                        help_text="When the regulator was told. It must be within six months.",
                        null=True,
                    ),
                ),
                (
                    "causation",
                    models.BooleanField(default=False, verbose_name="the event caused the cost"),
                ),
                (
                    "prudence",
                    models.BooleanField(
                        default=False, verbose_name="the cost was prudently incurred"
                    ),
                ),
                (
                    "outside_control",
                    models.BooleanField(
                        default=False, verbose_name="it was outside management's control"
                    ),
                ),
                (
                    "account",
                    models.ForeignKey(
                        blank=True,
                        help_text="The account's principal is then the amount, and a rider takes the account.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="deferrals.account",
                        verbose_name="or its deferral account",
                    ),
                ),
                (
                    "filing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="z_factors",
                        to="filings.filing",
                    ),
                ),
            ],
            options={
                "verbose_name": "Z-factor claim",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="EarningsYear",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("year", models.PositiveSmallIntegerField()),
                (
                    "actual_roe",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        help_text="Used when income and equity are empty.",
                        null=True,
                        verbose_name="return on equity (%)",
                    ),
                ),
                (
                    "net_income",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        help_text="For sharing.",
                        null=True,
                        verbose_name="net income ($)",
                    ),
                ),
                (
                    "equity",
                    apps.core.fields.ExactDecimalField(
                        blank=True, help_text="For sharing.", null=True, verbose_name="equity ($)"
                    ),
                ),
                (
                    "earnings",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="years",
                        to="filings.earnings",
                    ),
                ),
            ],
            options={
                "verbose_name": "year",
                "ordering": ["year"],
                "constraints": [
                    models.UniqueConstraint(fields=("earnings", "year"), name="one_result_a_year")
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="filing",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("order__isnull", False), ("status", "approved")),
                    models.Q(
                        models.Q(("status", "approved"), _negated=True), ("order__isnull", True)
                    ),
                    _connector="OR",
                ),
                name="approved_has_an_order",
            ),
        ),
        migrations.AddConstraint(
            model_name="billcomparison",
            constraint=models.UniqueConstraint(
                fields=("filing", "name"), name="one_comparison_per_name"
            ),
        ),
        migrations.AddConstraint(
            model_name="capitalproject",
            constraint=models.UniqueConstraint(
                fields=("capital", "name"), name="one_project_per_name"
            ),
        ),
        migrations.AddConstraint(
            model_name="passage",
            constraint=models.UniqueConstraint(
                fields=("filing", "code"), name="one_passage_per_code"
            ),
        ),
        migrations.AddConstraint(
            model_name="rider",
            constraint=models.UniqueConstraint(
                fields=("filing", "code"), name="one_rider_per_code"
            ),
        ),
        migrations.AddConstraint(
            model_name="ridervolume",
            constraint=models.UniqueConstraint(
                fields=("rider", "rate_class"), name="one_override_per_class"
            ),
        ),
        migrations.AddConstraint(
            model_name="revision",
            constraint=models.UniqueConstraint(
                fields=("filing", "number"), name="one_revision_per_number"
            ),
        ),
        migrations.AddConstraint(
            model_name="document",
            constraint=models.UniqueConstraint(
                fields=("run", "name"), name="one_document_per_name"
            ),
        ),
        migrations.AddConstraint(
            model_name="subtotal",
            constraint=models.UniqueConstraint(
                fields=("comparison", "name"), name="one_subtotal_per_name"
            ),
        ),
        migrations.AddConstraint(
            model_name="zfactor",
            constraint=models.UniqueConstraint(
                fields=("filing", "code"), name="one_claim_per_code"
            ),
        ),
    ]
