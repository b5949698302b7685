import uuid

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
            name="DeterminantSet",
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
                        help_text="Such as actual-2024 or residential-2025.", max_length=64
                    ),
                ),
                (
                    "area",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="determinant_sets",
                        to="tariffs.area",
                    ),
                ),
            ],
            options={
                "verbose_name": "set of billing determinants",
                "verbose_name_plural": "billing determinants",
                "ordering": ["name"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Determinant",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "segment",
                    models.CharField(
                        blank=True,
                        help_text="Customers with their own typical bill, such as residential.",
                        max_length=64,
                    ),
                ),
                (
                    "season",
                    models.CharField(
                        blank=True, help_text="For a class with seasonal rates.", max_length=64
                    ),
                ),
                (
                    "quantity",
                    models.CharField(
                        choices=[
                            ("customers", "Customers"),
                            ("months", "Months billed"),
                            ("volume", "Volume (m³)"),
                            ("firm_volume", "Firm volume (m³)"),
                            ("interruptible_volume", "Interruptible volume (m³)"),
                            ("demand", "Contract demand (m³)"),
                            ("transition_volume", "Transition volume (m³)"),
                            ("shortfall_firm", "Firm shortfall (m³)"),
                            ("shortfall_interruptible", "Interruptible shortfall (m³)"),
                            ("overrun_authorized", "Authorized overrun (m³)"),
                            ("overrun_unauthorized", "Unauthorized overrun (m³)"),
                            ("system_volume", "System gas volume (m³)"),
                            ("event", "Events"),
                            ("block_1", "Block 1 volume (m³)"),
                            ("block_2", "Block 2 volume (m³)"),
                            ("block_3", "Block 3 volume (m³)"),
                            ("block_4", "Block 4 volume (m³)"),
                            ("block_5", "Block 5 volume (m³)"),
                            ("block_6", "Block 6 volume (m³)"),
                            ("block_7", "Block 7 volume (m³)"),
                            ("block_8", "Block 8 volume (m³)"),
                            ("block_9", "Block 9 volume (m³)"),
                            ("block_10", "Block 10 volume (m³)"),
                            ("block_11", "Block 11 volume (m³)"),
                            ("block_12", "Block 12 volume (m³)"),
                            ("block_13", "Block 13 volume (m³)"),
                            ("block_14", "Block 14 volume (m³)"),
                            ("block_15", "Block 15 volume (m³)"),
                            ("block_16", "Block 16 volume (m³)"),
                            ("block_17", "Block 17 volume (m³)"),
                            ("block_18", "Block 18 volume (m³)"),
                            ("block_19", "Block 19 volume (m³)"),
                            ("block_20", "Block 20 volume (m³)"),
                        ],
                        help_text="Customers is the average count. Contract demand is the daily demand summed over the months. Volume, if not given, is the blocks plus firm plus interruptible.",
                    ),
                ),
                (
                    "value",
                    apps.core.fields.ExactDecimalField(
                        help_text="For the whole year, or for the whole season."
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
                    "determinant_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="rows",
                        to="determinants.determinantset",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Extract",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField()),
                ("key", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("source", models.CharField(help_text="The uploaded file, in storage.")),
                ("answers", models.JSONField()),
                (
                    "tariff_on",
                    models.DateField(
                        help_text="The day whose blocks and seasons its determinants use."
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("legend", models.CharField(blank=True)),
                ("shards", models.JSONField(default=list)),
                ("output", models.JSONField(blank=True, null=True)),
                ("faults", models.JSONField(default=list)),
                (
                    "area",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="extracts",
                        to="tariffs.area",
                    ),
                ),
                (
                    "uploaded_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "usage extract",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalDeterminant",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "segment",
                    models.CharField(
                        blank=True,
                        help_text="Customers with their own typical bill, such as residential.",
                        max_length=64,
                    ),
                ),
                (
                    "season",
                    models.CharField(
                        blank=True, help_text="For a class with seasonal rates.", max_length=64
                    ),
                ),
                (
                    "quantity",
                    models.CharField(
                        choices=[
                            ("customers", "Customers"),
                            ("months", "Months billed"),
                            ("volume", "Volume (m³)"),
                            ("firm_volume", "Firm volume (m³)"),
                            ("interruptible_volume", "Interruptible volume (m³)"),
                            ("demand", "Contract demand (m³)"),
                            ("transition_volume", "Transition volume (m³)"),
                            ("shortfall_firm", "Firm shortfall (m³)"),
                            ("shortfall_interruptible", "Interruptible shortfall (m³)"),
                            ("overrun_authorized", "Authorized overrun (m³)"),
                            ("overrun_unauthorized", "Unauthorized overrun (m³)"),
                            ("system_volume", "System gas volume (m³)"),
                            ("event", "Events"),
                            ("block_1", "Block 1 volume (m³)"),
                            ("block_2", "Block 2 volume (m³)"),
                            ("block_3", "Block 3 volume (m³)"),
                            ("block_4", "Block 4 volume (m³)"),
                            ("block_5", "Block 5 volume (m³)"),
                            ("block_6", "Block 6 volume (m³)"),
                            ("block_7", "Block 7 volume (m³)"),
                            ("block_8", "Block 8 volume (m³)"),
                            ("block_9", "Block 9 volume (m³)"),
                            ("block_10", "Block 10 volume (m³)"),
                            ("block_11", "Block 11 volume (m³)"),
                            ("block_12", "Block 12 volume (m³)"),
                            ("block_13", "Block 13 volume (m³)"),
                            ("block_14", "Block 14 volume (m³)"),
                            ("block_15", "Block 15 volume (m³)"),
                            ("block_16", "Block 16 volume (m³)"),
                            ("block_17", "Block 17 volume (m³)"),
                            ("block_18", "Block 18 volume (m³)"),
                            ("block_19", "Block 19 volume (m³)"),
                            ("block_20", "Block 20 volume (m³)"),
                        ],
                        help_text="Customers is the average count. Contract demand is the daily demand summed over the months. Volume, if not given, is the blocks plus firm plus interruptible.",
                    ),
                ),
                (
                    "value",
                    apps.core.fields.ExactDecimalField(
                        help_text="For the whole year, or for the whole season."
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
                    "determinant_set",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="determinants.determinantset",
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
                "verbose_name": "historical determinant",
                "verbose_name_plural": "historical determinants",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalDeterminantSet",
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
                        help_text="Such as actual-2024 or residential-2025.", max_length=64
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
                "verbose_name": "historical set of billing determinants",
                "verbose_name_plural": "historical billing determinants",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalProfile",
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
                        help_text="Such as actual-2024 or residential-2025.", max_length=64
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
                "verbose_name": "historical typical profile",
                "verbose_name_plural": "historical typical profiles",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Profile",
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
                        help_text="Such as actual-2024 or residential-2025.", max_length=64
                    ),
                ),
                (
                    "area",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="profiles",
                        to="tariffs.area",
                    ),
                ),
            ],
            options={
                "verbose_name": "typical profile",
                "ordering": ["name"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="HistoricalProfileMonth",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "month",
                    models.PositiveSmallIntegerField(
                        choices=[
                            (1, "January"),
                            (2, "February"),
                            (3, "March"),
                            (4, "April"),
                            (5, "May"),
                            (6, "June"),
                            (7, "July"),
                            (8, "August"),
                            (9, "September"),
                            (10, "October"),
                            (11, "November"),
                            (12, "December"),
                        ]
                    ),
                ),
                ("volume", apps.core.fields.ExactDecimalField(verbose_name="volume (m³)")),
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
                    "profile",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="determinants.profile",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical monthly volume",
                "verbose_name_plural": "historical monthly volumes",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="ProfileMonth",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "month",
                    models.PositiveSmallIntegerField(
                        choices=[
                            (1, "January"),
                            (2, "February"),
                            (3, "March"),
                            (4, "April"),
                            (5, "May"),
                            (6, "June"),
                            (7, "July"),
                            (8, "August"),
                            (9, "September"),
                            (10, "October"),
                            (11, "November"),
                            (12, "December"),
                        ]
                    ),
                ),
                ("volume", apps.core.fields.ExactDecimalField(verbose_name="volume (m³)")),
                (
                    "profile",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="rows",
                        to="determinants.profile",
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
                "verbose_name": "monthly volume",
                "ordering": ["rate_class_id", "month"],
            },
        ),
        migrations.AddConstraint(
            model_name="determinantset",
            constraint=models.UniqueConstraint(
                fields=("area", "name"), name="one_determinantset_per_name"
            ),
        ),
        migrations.AddConstraint(
            model_name="determinant",
            constraint=models.UniqueConstraint(
                fields=("determinant_set", "rate_class", "segment", "season", "quantity"),
                name="one_value_per_quantity",
            ),
        ),
        migrations.AddConstraint(
            model_name="profile",
            constraint=models.UniqueConstraint(
                fields=("area", "name"), name="one_profile_per_name"
            ),
        ),
        migrations.AddConstraint(
            model_name="profilemonth",
            constraint=models.UniqueConstraint(
                fields=("profile", "rate_class", "month"), name="one_volume_per_month"
            ),
        ),
    ]
