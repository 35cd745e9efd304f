"""Typed baseline figures can be attested, for the version of the plant description that holds them."""

import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("cpas", "0002_one_cpa_per_mill"),
    ]

    operations = [
        migrations.AddField(
            model_name="attestation",
            name="design",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="cpas.design",
                verbose_name="plant description",
            ),
        ),
        migrations.AlterField(
            model_name="attestation",
            name="topic",
            field=models.CharField(
                choices=[
                    ("regulation", "No enforced regulation requires methane recovery, and taking part is voluntary"),
                    ("compliance", "The CPA complies with the host country's laws and regulations"),
                    ("authorisation", "The CPA's letter agrees to join and declares no other registration"),
                    ("ownership", "An agreement on the ownership of the credits is signed"),
                    ("authority", "The national authority has answered that the plant is not registered elsewhere"),
                    ("consultation", "Local stakeholders were consulted and their comments taken into account"),
                    ("environment", "Environmental impacts are analysed, with a management plan where one is required"),
                    ("funding", "The CPA has not received and will not seek public funding"),
                    ("baseline", "The baseline's figures come from the basis that the plant description names"),
                    ("bottles", "A contract with the end user ensures how the bottled gas is used"),
                    ("gas_grid", "The natural gas grid lies within the host country"),
                    ("new_capacity", "The new or enlarged facility meets the general small-scale guidelines"),
                    ("lifetime", "The remaining lifetime of the replaced equipment is demonstrated"),
                    ("scrapping", "The scrapping of replaced equipment is documented and independently checked"),
                ],
                max_length=20,
                verbose_name="statement",
            ),
        ),
    ]
