from decimal import Decimal

from django.db import migrations

import apps.core.fields
from apps.core.migrating import Relabel


class Migration(migrations.Migration):
    dependencies = [
        ("deferrals", "0002_between_filings"),
    ]

    operations = [
        Relabel(
            migrations.AlterField(
                model_name="billed",
                name="quantity",
                field=apps.core.fields.ExactDecimalField(
                    help_text="In units of gas, or customer-months for a rider that is billed monthly.",
                    verbose_name="quantity billed",
                ),
            ),
            migrations.AlterField(
                model_name="historicalbilled",
                name="quantity",
                field=apps.core.fields.ExactDecimalField(
                    help_text="In units of gas, or customer-months for a rider that is billed monthly.",
                    verbose_name="quantity billed",
                ),
            ),
            migrations.AlterField(
                model_name="historicalpurchase",
                name="price",
                field=apps.core.fields.ExactDecimalField(
                    blank=True, null=True, verbose_name="price ($/unit of gas)"
                ),
            ),
            migrations.AlterField(
                model_name="historicalpurchase",
                name="volume",
                field=apps.core.fields.ExactDecimalField(
                    help_text="Negative for gas returned.", verbose_name="volume (units of gas)"
                ),
            ),
            migrations.AlterField(
                model_name="historicalthroughput",
                name="direct_purchase",
                field=apps.core.fields.ExactDecimalField(
                    default=Decimal("0"),
                    help_text="The part that others sold.",
                    verbose_name="direct purchase (units of gas)",
                ),
            ),
            migrations.AlterField(
                model_name="historicalthroughput",
                name="heat_value",
                field=apps.core.fields.ExactDecimalField(
                    blank=True,
                    help_text="In MJ a cubic metre. The area's energy content if empty.",
                    null=True,
                    verbose_name="heat value",
                ),
            ),
            migrations.AlterField(
                model_name="historicalthroughput",
                name="throughput",
                field=apps.core.fields.ExactDecimalField(
                    help_text="All gas delivered to customers.",
                    verbose_name="throughput (units of gas)",
                ),
            ),
            migrations.AlterField(
                model_name="historicalvariance",
                name="reference_price",
                field=apps.core.fields.ExactDecimalField(
                    verbose_name="reference price ($/unit of gas)"
                ),
            ),
            migrations.AlterField(
                model_name="historicalvariance",
                name="volume",
                field=apps.core.fields.ExactDecimalField(verbose_name="volume (units of gas)"),
            ),
            migrations.AlterField(
                model_name="purchase",
                name="price",
                field=apps.core.fields.ExactDecimalField(
                    blank=True, null=True, verbose_name="price ($/unit of gas)"
                ),
            ),
            migrations.AlterField(
                model_name="purchase",
                name="volume",
                field=apps.core.fields.ExactDecimalField(
                    help_text="Negative for gas returned.", verbose_name="volume (units of gas)"
                ),
            ),
            migrations.AlterField(
                model_name="throughput",
                name="direct_purchase",
                field=apps.core.fields.ExactDecimalField(
                    default=Decimal("0"),
                    help_text="The part that others sold.",
                    verbose_name="direct purchase (units of gas)",
                ),
            ),
            migrations.AlterField(
                model_name="throughput",
                name="heat_value",
                field=apps.core.fields.ExactDecimalField(
                    blank=True,
                    help_text="In MJ a cubic metre. The area's energy content if empty.",
                    null=True,
                    verbose_name="heat value",
                ),
            ),
            migrations.AlterField(
                model_name="throughput",
                name="throughput",
                field=apps.core.fields.ExactDecimalField(
                    help_text="All gas delivered to customers.",
                    verbose_name="throughput (units of gas)",
                ),
            ),
            migrations.AlterField(
                model_name="variance",
                name="reference_price",
                field=apps.core.fields.ExactDecimalField(
                    verbose_name="reference price ($/unit of gas)"
                ),
            ),
            migrations.AlterField(
                model_name="variance",
                name="volume",
                field=apps.core.fields.ExactDecimalField(verbose_name="volume (units of gas)"),
            ),
        )
    ]
