from django.db import migrations, models

import apps.core.fields
from apps.core.migrating import Relabel


class Migration(migrations.Migration):
    dependencies = [
        ("filings", "0004_follow_approved_riders"),
    ]

    operations = [
        migrations.AddField(
            model_name="historicalstatedcharge",
            name="of",
            field=apps.core.fields.WordsField(
                blank=True,
                default=tuple,
                help_text="The codes or groups that a percentage or a minimum is of. If empty, every line that is not a percentage.",
            ),
        ),
        migrations.AddField(
            model_name="historicalstatedcharge",
            name="per",
            field=models.CharField(
                blank=True,
                choices=[("month", "Month"), ("day", "Day")],
                help_text="A month if empty.",
                verbose_name="limit per",
            ),
        ),
        migrations.AddField(
            model_name="historicalstatedcharge",
            name="up_to_days",
            field=apps.core.fields.ExactDecimalField(
                blank=True,
                help_text="Days of contract demand that are added to each month's limit.",
                null=True,
                verbose_name="plus days of demand",
            ),
        ),
        migrations.AddField(
            model_name="statedcharge",
            name="of",
            field=apps.core.fields.WordsField(
                blank=True,
                default=tuple,
                help_text="The codes or groups that a percentage or a minimum is of. If empty, every line that is not a percentage.",
            ),
        ),
        migrations.AddField(
            model_name="statedcharge",
            name="per",
            field=models.CharField(
                blank=True,
                choices=[("month", "Month"), ("day", "Day")],
                help_text="A month if empty.",
                verbose_name="limit per",
            ),
        ),
        migrations.AddField(
            model_name="statedcharge",
            name="up_to_days",
            field=apps.core.fields.ExactDecimalField(
                blank=True,
                help_text="Days of contract demand that are added to each month's limit.",
                null=True,
                verbose_name="plus days of demand",
            ),
        ),
        Relabel(
            migrations.AlterField(
                model_name="billcomparison",
                name="whole_m3",
                field=models.BooleanField(
                    default=False,
                    help_text="Round each of a typical customer's quantities.",
                    verbose_name="whole units of gas",
                ),
            ),
            migrations.AlterField(
                model_name="gassupply",
                name="opening_inventory",
                field=apps.core.fields.ExactDecimalField(
                    help_text="At the date of the GPRA's balance brought forward.",
                    verbose_name="opening inventory (units of gas)",
                ),
            ),
            migrations.AlterField(
                model_name="historicalbillcomparison",
                name="whole_m3",
                field=models.BooleanField(
                    default=False,
                    help_text="Round each of a typical customer's quantities.",
                    verbose_name="whole units of gas",
                ),
            ),
            migrations.AlterField(
                model_name="historicalgassupply",
                name="opening_inventory",
                field=apps.core.fields.ExactDecimalField(
                    help_text="At the date of the GPRA's balance brought forward.",
                    verbose_name="opening inventory (units of gas)",
                ),
            ),
            migrations.AlterField(
                model_name="historicalrider",
                name="decimals",
                field=models.PositiveSmallIntegerField(
                    blank=True, help_text="If empty, as is usual for its unit.", null=True
                ),
            ),
            migrations.AlterField(
                model_name="historicalrider",
                name="recover_by",
                field=models.CharField(
                    choices=[
                        ("month", "Customer-months ($/month)"),
                        ("volume", "Volume"),
                        ("demand", "Contract demand"),
                    ],
                    help_text="What it is billed on.",
                ),
            ),
            migrations.AlterField(
                model_name="historicalridervolume",
                name="period",
                field=apps.core.fields.ExactDecimalField(
                    blank=True,
                    help_text="For a rider shorter than a year, since gas use is seasonal.",
                    null=True,
                    verbose_name="volume over the term (units of gas)",
                ),
            ),
            migrations.AlterField(
                model_name="historicalridervolume",
                name="yearly",
                field=apps.core.fields.ExactDecimalField(
                    blank=True,
                    help_text="In place of the determinants'.",
                    null=True,
                    verbose_name="yearly volume (units of gas)",
                ),
            ),
            migrations.AlterField(
                model_name="historicalstatedcharge",
                name="basis",
                field=models.CharField(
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
                        ("day", "Day"),
                        ("percent", "Percentage of other lines"),
                        ("minimum", "Minimum of other lines"),
                    ],
                    help_text="The quantity that it is billed on.",
                ),
            ),
            migrations.AlterField(
                model_name="historicalstatedcharge",
                name="unit",
                field=models.CharField(
                    choices=[
                        ("$/month", "$/month"),
                        ("c/m3", "¢/m³"),
                        ("$/m3", "$/m³"),
                        ("$/mcf", "$/mcf"),
                        ("$", "$"),
                        ("$/day", "$/day"),
                        ("%", "%"),
                        ("$/GJ", "$/GJ"),
                        ("c/GJ", "¢/GJ"),
                        ("$/therm", "$/therm"),
                        ("c/therm", "¢/therm"),
                        ("$/Dth", "$/Dth"),
                        ("c/Dth", "¢/Dth"),
                        ("$/ccf", "$/ccf"),
                        ("c/ccf", "¢/ccf"),
                        ("c/mcf", "¢/mcf"),
                    ]
                ),
            ),
            migrations.AlterField(
                model_name="historicalstatedcharge",
                name="up_to",
                field=apps.core.fields.ExactDecimalField(
                    blank=True,
                    help_text="The block's upper limit. Empty for the last block.",
                    null=True,
                    verbose_name="up to (units of gas)",
                ),
            ),
            migrations.AlterField(
                model_name="historicalstatedcharge",
                name="when",
                field=models.CharField(
                    blank=True,
                    help_text="Options that must all hold, such as supply=system zone=east.",
                    verbose_name="only when",
                ),
            ),
            migrations.AlterField(
                model_name="rider",
                name="decimals",
                field=models.PositiveSmallIntegerField(
                    blank=True, help_text="If empty, as is usual for its unit.", null=True
                ),
            ),
            migrations.AlterField(
                model_name="rider",
                name="recover_by",
                field=models.CharField(
                    choices=[
                        ("month", "Customer-months ($/month)"),
                        ("volume", "Volume"),
                        ("demand", "Contract demand"),
                    ],
                    help_text="What it is billed on.",
                ),
            ),
            migrations.AlterField(
                model_name="ridervolume",
                name="period",
                field=apps.core.fields.ExactDecimalField(
                    blank=True,
                    help_text="For a rider shorter than a year, since gas use is seasonal.",
                    null=True,
                    verbose_name="volume over the term (units of gas)",
                ),
            ),
            migrations.AlterField(
                model_name="ridervolume",
                name="yearly",
                field=apps.core.fields.ExactDecimalField(
                    blank=True,
                    help_text="In place of the determinants'.",
                    null=True,
                    verbose_name="yearly volume (units of gas)",
                ),
            ),
            migrations.AlterField(
                model_name="statedcharge",
                name="basis",
                field=models.CharField(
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
                        ("day", "Day"),
                        ("percent", "Percentage of other lines"),
                        ("minimum", "Minimum of other lines"),
                    ],
                    help_text="The quantity that it is billed on.",
                ),
            ),
            migrations.AlterField(
                model_name="statedcharge",
                name="unit",
                field=models.CharField(
                    choices=[
                        ("$/month", "$/month"),
                        ("c/m3", "¢/m³"),
                        ("$/m3", "$/m³"),
                        ("$/mcf", "$/mcf"),
                        ("$", "$"),
                        ("$/day", "$/day"),
                        ("%", "%"),
                        ("$/GJ", "$/GJ"),
                        ("c/GJ", "¢/GJ"),
                        ("$/therm", "$/therm"),
                        ("c/therm", "¢/therm"),
                        ("$/Dth", "$/Dth"),
                        ("c/Dth", "¢/Dth"),
                        ("$/ccf", "$/ccf"),
                        ("c/ccf", "¢/ccf"),
                        ("c/mcf", "¢/mcf"),
                    ]
                ),
            ),
            migrations.AlterField(
                model_name="statedcharge",
                name="up_to",
                field=apps.core.fields.ExactDecimalField(
                    blank=True,
                    help_text="The block's upper limit. Empty for the last block.",
                    null=True,
                    verbose_name="up to (units of gas)",
                ),
            ),
            migrations.AlterField(
                model_name="statedcharge",
                name="when",
                field=models.CharField(
                    blank=True,
                    help_text="Options that must all hold, such as supply=system zone=east.",
                    verbose_name="only when",
                ),
            ),
        ),
    ]
