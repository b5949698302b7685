from decimal import Decimal

import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import apps.core.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("tariffs", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Account",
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
                        help_text="A short name. pgcva and gpra are the gas supply accounts.",
                        max_length=64,
                    ),
                ),
                ("name", models.CharField()),
                (
                    "positive",
                    models.CharField(
                        choices=[
                            ("debit", "Customers owe the utility (debit)"),
                            ("credit", "The utility owes customers (credit)"),
                        ],
                        default="debit",
                        verbose_name="a positive amount means",
                    ),
                ),
                (
                    "interest",
                    models.BooleanField(
                        default=True,
                        help_text="Simple interest at the prescribed rate.",
                        verbose_name="bears interest",
                    ),
                ),
                (
                    "number",
                    models.CharField(
                        blank=True,
                        help_text="In the general ledger.",
                        verbose_name="account number",
                    ),
                ),
                (
                    "offset",
                    models.CharField(
                        blank=True,
                        help_text="The other side of its entries.",
                        verbose_name="offset account",
                    ),
                ),
                (
                    "interest_number",
                    models.CharField(blank=True, verbose_name="interest account number"),
                ),
                (
                    "interest_offset",
                    models.CharField(blank=True, verbose_name="interest offset account"),
                ),
                (
                    "recovery_number",
                    models.CharField(
                        blank=True,
                        help_text="Where a disposed balance is moved.",
                        verbose_name="recovery account number",
                    ),
                ),
                (
                    "closed_through",
                    apps.core.fields.MonthField(blank=True, editable=False, null=True),
                ),
                (
                    "area",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="accounts",
                        to="tariffs.area",
                    ),
                ),
            ],
            options={
                "ordering": ["area_id", "code"],
            },
        ),
        migrations.CreateModel(
            name="Disposal",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "vintage",
                    models.PositiveSmallIntegerField(
                        help_text="The year in which the amount arose."
                    ),
                ),
                (
                    "order",
                    models.CharField(help_text="The docket that disposed of it.", max_length=64),
                ),
                (
                    "month",
                    apps.core.fields.MonthField(
                        help_text="The balance at the end of this month was disposed of."
                    ),
                ),
                ("booked", apps.core.fields.MonthField(blank=True, editable=False, null=True)),
                (
                    "account",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="disposals",
                        to="deferrals.account",
                    ),
                ),
            ],
            options={
                "verbose_name": "disposed vintage",
                "ordering": ["vintage"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalAccount",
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
                        help_text="A short name. pgcva and gpra are the gas supply accounts.",
                        max_length=64,
                    ),
                ),
                ("name", models.CharField()),
                (
                    "positive",
                    models.CharField(
                        choices=[
                            ("debit", "Customers owe the utility (debit)"),
                            ("credit", "The utility owes customers (credit)"),
                        ],
                        default="debit",
                        verbose_name="a positive amount means",
                    ),
                ),
                (
                    "interest",
                    models.BooleanField(
                        default=True,
                        help_text="Simple interest at the prescribed rate.",
                        verbose_name="bears interest",
                    ),
                ),
                (
                    "number",
                    models.CharField(
                        blank=True,
                        help_text="In the general ledger.",
                        verbose_name="account number",
                    ),
                ),
                (
                    "offset",
                    models.CharField(
                        blank=True,
                        help_text="The other side of its entries.",
                        verbose_name="offset account",
                    ),
                ),
                (
                    "interest_number",
                    models.CharField(blank=True, verbose_name="interest account number"),
                ),
                (
                    "interest_offset",
                    models.CharField(blank=True, verbose_name="interest offset account"),
                ),
                (
                    "recovery_number",
                    models.CharField(
                        blank=True,
                        help_text="Where a disposed balance is moved.",
                        verbose_name="recovery account number",
                    ),
                ),
                (
                    "closed_through",
                    apps.core.fields.MonthField(blank=True, editable=False, null=True),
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
                "verbose_name": "historical account",
                "verbose_name_plural": "historical accounts",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalDisposal",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "vintage",
                    models.PositiveSmallIntegerField(
                        help_text="The year in which the amount arose."
                    ),
                ),
                (
                    "order",
                    models.CharField(help_text="The docket that disposed of it.", max_length=64),
                ),
                (
                    "month",
                    apps.core.fields.MonthField(
                        help_text="The balance at the end of this month was disposed of."
                    ),
                ),
                ("booked", apps.core.fields.MonthField(blank=True, editable=False, null=True)),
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
                "verbose_name": "historical disposed vintage",
                "verbose_name_plural": "historical disposed vintages",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalInterestRate",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "start",
                    apps.core.fields.MonthField(
                        help_text="A month, or a quarter such as 2025 Q1. It runs until the next rate.",
                        verbose_name="from",
                    ),
                ),
                (
                    "percent",
                    apps.core.fields.ExactDecimalField(
                        help_text="As the regulator prescribes it.", verbose_name="rate (% a year)"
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
                "verbose_name": "historical prescribed interest rate",
                "verbose_name_plural": "historical prescribed interest rates",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalLedgerEntry",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "month",
                    apps.core.fields.MonthField(
                        help_text="The entry posts at the end of this month, after its interest."
                    ),
                ),
                (
                    "vintage",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="The year in which the amount arose. The month's if empty.",
                        null=True,
                    ),
                ),
                (
                    "part",
                    models.CharField(
                        choices=[("principal", "Principal"), ("interest", "Interest")],
                        default="principal",
                    ),
                ),
                (
                    "amount",
                    apps.core.fields.ExactDecimalField(
                        help_text="With the sign that the account uses.", verbose_name="amount ($)"
                    ),
                ),
                ("memo", models.CharField(blank=True)),
                (
                    "order",
                    models.CharField(
                        blank=True, editable=False, max_length=64, verbose_name="posted by"
                    ),
                ),
                (
                    "reverses",
                    apps.core.fields.MonthField(
                        blank=True, editable=False, null=True, verbose_name="reverses an entry of"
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
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="deferrals.account",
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
                "verbose_name": "historical ledger entry",
                "verbose_name_plural": "historical ledger entries",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPurchase",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("month", apps.core.fields.MonthField()),
                (
                    "forecast",
                    models.CharField(
                        blank=True,
                        help_text="Usually empty. A filing that picks this name uses its months in place of the unnamed ones.",
                        max_length=64,
                        verbose_name="named forecast",
                    ),
                ),
                ("source", models.CharField(help_text="The supplier or the delivery point.")),
                (
                    "status",
                    models.CharField(
                        choices=[("actual", "Actual"), ("forecast", "Forecast")], default="actual"
                    ),
                ),
                (
                    "volume",
                    apps.core.fields.ExactDecimalField(
                        help_text="Negative for gas returned.", verbose_name="volume (m³)"
                    ),
                ),
                (
                    "price",
                    apps.core.fields.ExactDecimalField(
                        blank=True, null=True, verbose_name="price ($/m³)"
                    ),
                ),
                (
                    "cost",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        help_text="If given, it stands in for volume × price.",
                        null=True,
                        verbose_name="cost ($)",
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
                "verbose_name": "historical gas purchase",
                "verbose_name_plural": "historical gas purchases",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalRecovery",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "rider",
                    models.CharField(
                        help_text="The rider's charge code in that order.", max_length=64
                    ),
                ),
                (
                    "amount",
                    apps.core.fields.ExactDecimalField(
                        help_text="Negative for a refund. Approving a filing fills this in.",
                        verbose_name="approved amount ($)",
                    ),
                ),
                ("carried_by", models.CharField(blank=True, editable=False, max_length=64)),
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
                        limit_choices_to={"sealed": True},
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
                "verbose_name": "historical rider recovery",
                "verbose_name_plural": "historical rider recoveries",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalThroughput",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("month", apps.core.fields.MonthField()),
                (
                    "forecast",
                    models.CharField(
                        blank=True,
                        help_text="Usually empty. A filing that picks this name uses its months in place of the unnamed ones.",
                        max_length=64,
                        verbose_name="named forecast",
                    ),
                ),
                (
                    "throughput",
                    apps.core.fields.ExactDecimalField(
                        help_text="All gas delivered to customers.", verbose_name="throughput (m³)"
                    ),
                ),
                (
                    "direct_purchase",
                    apps.core.fields.ExactDecimalField(
                        default=Decimal("0"),
                        help_text="The part that others sold.",
                        verbose_name="direct purchase (m³)",
                    ),
                ),
                (
                    "heat_value",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        help_text="The area's energy content if empty.",
                        null=True,
                        verbose_name="heat value (MJ/m³)",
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
                "verbose_name": "historical month's throughput",
                "verbose_name_plural": "historical throughput",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalVariance",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "month",
                    apps.core.fields.MonthField(
                        help_text="Posts cost less volume × reference price, in its year's vintage."
                    ),
                ),
                ("cost", apps.core.fields.ExactDecimalField(verbose_name="cost ($)")),
                ("volume", apps.core.fields.ExactDecimalField(verbose_name="volume (m³)")),
                (
                    "reference_price",
                    apps.core.fields.ExactDecimalField(verbose_name="reference price ($/m³)"),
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
                "verbose_name": "historical variance month",
                "verbose_name_plural": "historical variance months",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="InterestRate",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "start",
                    apps.core.fields.MonthField(
                        help_text="A month, or a quarter such as 2025 Q1. It runs until the next rate.",
                        verbose_name="from",
                    ),
                ),
                (
                    "percent",
                    apps.core.fields.ExactDecimalField(
                        help_text="As the regulator prescribes it.", verbose_name="rate (% a year)"
                    ),
                ),
                (
                    "area",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="interest_rates",
                        to="tariffs.area",
                    ),
                ),
            ],
            options={
                "verbose_name": "prescribed interest rate",
                "ordering": ["area_id", "-start"],
            },
        ),
        migrations.CreateModel(
            name="LedgerEntry",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "month",
                    apps.core.fields.MonthField(
                        help_text="The entry posts at the end of this month, after its interest."
                    ),
                ),
                (
                    "vintage",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="The year in which the amount arose. The month's if empty.",
                        null=True,
                    ),
                ),
                (
                    "part",
                    models.CharField(
                        choices=[("principal", "Principal"), ("interest", "Interest")],
                        default="principal",
                    ),
                ),
                (
                    "amount",
                    apps.core.fields.ExactDecimalField(
                        help_text="With the sign that the account uses.", verbose_name="amount ($)"
                    ),
                ),
                ("memo", models.CharField(blank=True)),
                (
                    "order",
                    models.CharField(
                        blank=True, editable=False, max_length=64, verbose_name="posted by"
                    ),
                ),
                (
                    "reverses",
                    apps.core.fields.MonthField(
                        blank=True, editable=False, null=True, verbose_name="reverses an entry of"
                    ),
                ),
                (
                    "account",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="entries",
                        to="deferrals.account",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "ledger entries",
                "ordering": ["-month", "-id"],
            },
        ),
        migrations.CreateModel(
            name="Purchase",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("month", apps.core.fields.MonthField()),
                (
                    "forecast",
                    models.CharField(
                        blank=True,
                        help_text="Usually empty. A filing that picks this name uses its months in place of the unnamed ones.",
                        max_length=64,
                        verbose_name="named forecast",
                    ),
                ),
                ("source", models.CharField(help_text="The supplier or the delivery point.")),
                (
                    "status",
                    models.CharField(
                        choices=[("actual", "Actual"), ("forecast", "Forecast")], default="actual"
                    ),
                ),
                (
                    "volume",
                    apps.core.fields.ExactDecimalField(
                        help_text="Negative for gas returned.", verbose_name="volume (m³)"
                    ),
                ),
                (
                    "price",
                    apps.core.fields.ExactDecimalField(
                        blank=True, null=True, verbose_name="price ($/m³)"
                    ),
                ),
                (
                    "cost",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        help_text="If given, it stands in for volume × price.",
                        null=True,
                        verbose_name="cost ($)",
                    ),
                ),
                (
                    "area",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="purchases",
                        to="tariffs.area",
                    ),
                ),
            ],
            options={
                "verbose_name": "gas purchase",
                "ordering": ["-month", "id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Recovery",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "rider",
                    models.CharField(
                        help_text="The rider's charge code in that order.", max_length=64
                    ),
                ),
                (
                    "amount",
                    apps.core.fields.ExactDecimalField(
                        help_text="Negative for a refund. Approving a filing fills this in.",
                        verbose_name="approved amount ($)",
                    ),
                ),
                ("carried_by", models.CharField(blank=True, editable=False, max_length=64)),
                (
                    "order",
                    models.ForeignKey(
                        limit_choices_to={"sealed": True},
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="recoveries",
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
                "verbose_name": "rider recovery",
                "verbose_name_plural": "rider recoveries",
                "ordering": ["-order__effective", "rider", "rate_class__position"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalBilled",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("month", apps.core.fields.MonthField()),
                (
                    "quantity",
                    apps.core.fields.ExactDecimalField(
                        help_text="m³, or customer-months for a rider that is billed monthly.",
                        verbose_name="quantity billed",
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
                    "recovery",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="deferrals.recovery",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical billed month",
                "verbose_name_plural": "historical billed months",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Billed",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("month", apps.core.fields.MonthField()),
                (
                    "quantity",
                    apps.core.fields.ExactDecimalField(
                        help_text="m³, or customer-months for a rider that is billed monthly.",
                        verbose_name="quantity billed",
                    ),
                ),
                (
                    "recovery",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="billed",
                        to="deferrals.recovery",
                    ),
                ),
            ],
            options={
                "verbose_name": "billed month",
                "ordering": ["month"],
            },
        ),
        migrations.CreateModel(
            name="Throughput",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("month", apps.core.fields.MonthField()),
                (
                    "forecast",
                    models.CharField(
                        blank=True,
                        help_text="Usually empty. A filing that picks this name uses its months in place of the unnamed ones.",
                        max_length=64,
                        verbose_name="named forecast",
                    ),
                ),
                (
                    "throughput",
                    apps.core.fields.ExactDecimalField(
                        help_text="All gas delivered to customers.", verbose_name="throughput (m³)"
                    ),
                ),
                (
                    "direct_purchase",
                    apps.core.fields.ExactDecimalField(
                        default=Decimal("0"),
                        help_text="The part that others sold.",
                        verbose_name="direct purchase (m³)",
                    ),
                ),
                (
                    "heat_value",
                    apps.core.fields.ExactDecimalField(
                        blank=True,
                        help_text="The area's energy content if empty.",
                        null=True,
                        verbose_name="heat value (MJ/m³)",
                    ),
                ),
                (
                    "area",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="throughput",
                        to="tariffs.area",
                    ),
                ),
            ],
            options={
                "verbose_name": "month's throughput",
                "verbose_name_plural": "throughput",
                "ordering": ["-month", "id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Variance",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "month",
                    apps.core.fields.MonthField(
                        help_text="Posts cost less volume × reference price, in its year's vintage."
                    ),
                ),
                ("cost", apps.core.fields.ExactDecimalField(verbose_name="cost ($)")),
                ("volume", apps.core.fields.ExactDecimalField(verbose_name="volume (m³)")),
                (
                    "reference_price",
                    apps.core.fields.ExactDecimalField(verbose_name="reference price ($/m³)"),
                ),
                (
                    "account",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="variances",
                        to="deferrals.account",
                    ),
                ),
            ],
            options={
                "verbose_name": "variance month",
                "ordering": ["month"],
            },
        ),
        migrations.AddConstraint(
            model_name="account",
            constraint=models.UniqueConstraint(
                fields=("area", "code"), name="one_account_per_code"
            ),
        ),
        migrations.AddConstraint(
            model_name="disposal",
            constraint=models.UniqueConstraint(fields=("account", "vintage"), name="disposed_once"),
        ),
        migrations.AddConstraint(
            model_name="interestrate",
            constraint=models.UniqueConstraint(fields=("area", "start"), name="one_rate_a_month"),
        ),
        migrations.AddConstraint(
            model_name="purchase",
            constraint=models.UniqueConstraint(
                fields=("area", "forecast", "month", "source"), name="one_purchase_per_source"
            ),
        ),
        migrations.AddConstraint(
            model_name="recovery",
            constraint=models.UniqueConstraint(
                fields=("order", "rider", "rate_class"), name="one_amount_per_class"
            ),
        ),
        migrations.AddConstraint(
            model_name="billed",
            constraint=models.UniqueConstraint(
                fields=("recovery", "month"), name="one_quantity_a_month"
            ),
        ),
        migrations.AddConstraint(
            model_name="throughput",
            constraint=models.UniqueConstraint(
                fields=("area", "forecast", "month"), name="one_throughput_a_month"
            ),
        ),
        migrations.AddConstraint(
            model_name="variance",
            constraint=models.UniqueConstraint(
                fields=("account", "month"), name="one_variance_a_month"
            ),
        ),
    ]
