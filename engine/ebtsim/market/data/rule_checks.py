"""Refuses a user's rows of charges, rates and invoice terms that would have no effect."""

from ebtsim.datafiles.charges import Charge, Rate
from ebtsim.datafiles.invoice_writer import TERMS_ID, Terms
from ebtsim.files import InputError
from ebtsim.market.data.metering import tariff
from ebtsim.rulebook import Rulebook


def check_data_rules(rulebook: Rulebook) -> None:
    for charge in rulebook.table("charges", Charge).values():
        for key in ("price", "periods"):
            if charge.per == "month" and getattr(charge, key) != Charge.model_fields[key].default:
                message = f"A monthly charge does not depend on half hours, so it cannot have {key}."
                raise InputError(rulebook.problem("charges", charge.id, key, message))
    for terms in rulebook.table("invoices", Terms).values():
        rulebook.require("invoices", terms, "id", [terms.id], [TERMS_ID])
    for rate in rulebook.table("rates", Rate).values():
        if rate.of.startswith("loss-factor-") and not 0 < rate.value < 10:
            message = "A loss factor must be above 0 and below 10, such as 1.016957."
            raise InputError(rulebook.problem("rates", rate.id, "value", message))
    tariff(rulebook)
