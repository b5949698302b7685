from django.db import migrations, models

import apps.core.fields
from apps.core.migrating import Relabel


class Migration(migrations.Migration):
    dependencies = [
        ("tariffs", "0003_between_filings"),
    ]

    operations = [
        migrations.AddField(
            model_name="area",
            name="feed_storage",
            field=apps.core.fields.WordsField(
                blank=True,
                default=tuple,
                help_text="Their codes, for the feed's SC.",
                verbose_name="storage charges",
            ),
        ),
        migrations.AddField(
            model_name="area",
            name="feed_storage_adjustment",
            field=apps.core.fields.WordsField(
                blank=True,
                default=tuple,
                help_text="Their codes, for SCPA.",
                verbose_name="storage price adjustments",
            ),
        ),
        migrations.AddField(
            model_name="area",
            name="feed_transportation_adjustment",
            field=apps.core.fields.WordsField(
                blank=True,
                default=tuple,
                help_text="Their codes, for TCPA.",
                verbose_name="transportation price adjustments",
            ),
        ),
        migrations.AddField(
            model_name="area",
            name="unit",
            field=models.CharField(
                choices=[
                    ("m3", "m³"),
                    ("GJ", "GJ"),
                    ("therm", "therms"),
                    ("Dth", "Dth"),
                    ("ccf", "ccf"),
                    ("mcf", "mcf"),
                ],
                default="m3",
                help_text="Every volume is in it. It is fixed once the area has rates or quantities.",
                verbose_name="unit of gas",
            ),
        ),
        migrations.AddField(
            model_name="charge",
            name="of",
            field=apps.core.fields.WordsField(
                blank=True,
                default=tuple,
                help_text="The codes or groups that a percentage or a minimum is of. If empty, every line that is not a percentage.",
            ),
        ),
        migrations.AddField(
            model_name="charge",
            name="per",
            field=models.CharField(
                blank=True,
                choices=[("month", "Month"), ("day", "Day")],
                help_text="A month if empty.",
                verbose_name="limit per",
            ),
        ),
        migrations.AddField(
            model_name="charge",
            name="up_to_days",
            field=apps.core.fields.ExactDecimalField(
                blank=True,
                help_text="Days of contract demand that are added to each month's limit.",
                null=True,
                verbose_name="plus days of demand",
            ),
        ),
        migrations.AddField(
            model_name="historicalarea",
            name="feed_storage",
            field=apps.core.fields.WordsField(
                blank=True,
                default=tuple,
                help_text="Their codes, for the feed's SC.",
                verbose_name="storage charges",
            ),
        ),
        migrations.AddField(
            model_name="historicalarea",
            name="feed_storage_adjustment",
            field=apps.core.fields.WordsField(
                blank=True,
                default=tuple,
                help_text="Their codes, for SCPA.",
                verbose_name="storage price adjustments",
            ),
        ),
        migrations.AddField(
            model_name="historicalarea",
            name="feed_transportation_adjustment",
            field=apps.core.fields.WordsField(
                blank=True,
                default=tuple,
                help_text="Their codes, for TCPA.",
                verbose_name="transportation price adjustments",
            ),
        ),
        migrations.AddField(
            model_name="historicalarea",
            name="unit",
            field=models.CharField(
                choices=[
                    ("m3", "m³"),
                    ("GJ", "GJ"),
                    ("therm", "therms"),
                    ("Dth", "Dth"),
                    ("ccf", "ccf"),
                    ("mcf", "mcf"),
                ],
                default="m3",
                help_text="Every volume is in it. It is fixed once the area has rates or quantities.",
                verbose_name="unit of gas",
            ),
        ),
        migrations.AddField(
            model_name="historicalcharge",
            name="of",
            field=apps.core.fields.WordsField(
                blank=True,
                default=tuple,
                help_text="The codes or groups that a percentage or a minimum is of. If empty, every line that is not a percentage.",
            ),
        ),
        migrations.AddField(
            model_name="historicalcharge",
            name="per",
            field=models.CharField(
                blank=True,
                choices=[("month", "Month"), ("day", "Day")],
                help_text="A month if empty.",
                verbose_name="limit per",
            ),
        ),
        migrations.AddField(
            model_name="historicalcharge",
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
                model_name="area",
                name="energy_content",
                field=apps.core.fields.ExactDecimalField(
                    blank=True,
                    help_text="Converts between energy and volume.",
                    null=True,
                    verbose_name="energy content (MJ/m³)",
                ),
            ),
            migrations.AlterField(
                model_name="charge",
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
                model_name="charge",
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
                model_name="charge",
                name="up_to",
                field=apps.core.fields.ExactDecimalField(
                    blank=True,
                    help_text="The block's upper limit. Empty for the last block.",
                    null=True,
                    verbose_name="up to (units of gas)",
                ),
            ),
            migrations.AlterField(
                model_name="charge",
                name="when",
                field=models.CharField(
                    blank=True,
                    help_text="Options that must all hold, such as supply=system zone=east.",
                    verbose_name="only when",
                ),
            ),
            migrations.AlterField(
                model_name="historicalarea",
                name="energy_content",
                field=apps.core.fields.ExactDecimalField(
                    blank=True,
                    help_text="Converts between energy and volume.",
                    null=True,
                    verbose_name="energy content (MJ/m³)",
                ),
            ),
            migrations.AlterField(
                model_name="historicalcharge",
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
                model_name="historicalcharge",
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
                model_name="historicalcharge",
                name="up_to",
                field=apps.core.fields.ExactDecimalField(
                    blank=True,
                    help_text="The block's upper limit. Empty for the last block.",
                    null=True,
                    verbose_name="up to (units of gas)",
                ),
            ),
            migrations.AlterField(
                model_name="historicalcharge",
                name="when",
                field=models.CharField(
                    blank=True,
                    help_text="Options that must all hold, such as supply=system zone=east.",
                    verbose_name="only when",
                ),
            ),
        ),
    ]
