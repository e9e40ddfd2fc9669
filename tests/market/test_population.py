"""Made-up consumers, and how any consumer is found."""

import re
from collections import Counter
from dataclasses import replace

import pytest

from ebtsim.market.population import Population, Supply, with_addresses
from ebtsim.market.records import Address
from tests.support.market import ALPHA, BAKERY, BETA, EBS, EMC, PLANT
from tests.support.steps import Story, assert_says, standard

SUPPLIES = (Supply(ALPHA, "RCB", 0.3), Supply(BETA, "SB", 0.5), Supply(EBS, "RCB", 1.0))
POPULATION = Population(size=4000, seed=7, supplies=SUPPLIES, ami_homes=0.25)


def test_the_shares_are_as_asked():
    consumers = list(POPULATION)

    def shares(values):
        return pytest.approx({value: count / 4000 for value, count in Counter(values).items()}, abs=0.03)

    assert shares((found.supplier, found.billing) for found in consumers) == {
        (ALPHA, "RCB"): 0.3,
        (BETA, "SB"): 0.2,
        (EBS, "RCB"): 0.5,
    }
    assert shares((found.profile, found.residential, found.meter) for found in consumers) == {
        ("home", True, "SRLP"): 0.88 * 0.75,
        ("home", True, "AMI"): 0.88 * 0.25,
        ("shop", False, "AMI"): 0.11,
        ("plant", False, "AMI"): 0.01,
    }


def test_postcodes_have_singapores_sectors_and_read_days_fall_in_every_month():
    consumers = list(POPULATION)
    assert all(re.fullmatch("[0-9]{6}", found.postcode) for found in consumers)
    assert {int(found.postcode[:2]) for found in consumers} == set(range(1, 83))
    assert len({found.postcode for found in consumers}) > 3900
    assert {found.read_day for found in consumers if found.meter == "SRLP"} == set(range(1, 29))
    assert {found.read_day for found in consumers if found.meter == "AMI"} == {None}


def test_a_consumers_numbers_come_from_its_place():
    found = POPULATION.find("9350000042")
    assert (found.account, found.ebs_account, found.meter_id) == ("9350000042", "8950000042", "M9350000042")
    assert (found.name, found.business_partner) == (f"{found.profile.title()} 0000042", "1")
    assert (found.status, found.electricity, found.alias, found.dra) == ("active", "connected", None, None)
    assert [found.account for found in replace(POPULATION, size=2)] == ["9350000001", "9350000002"]


def test_the_seed_decides_the_consumers():
    assert list(replace(POPULATION, size=9)) != list(replace(POPULATION, size=9, seed=8))


@pytest.mark.parametrize(
    ("number", "exists"),
    [
        ("9350000001", True),
        ("9350004000", True),
        ("9350000000", False),
        ("9350004001", False),
        ("935000001", False),
        ("9360000001", False),
        ("935000000x", False),
        ("935000000１", False),
    ],
)
def test_only_its_own_numbers_are_found(number, exists):
    assert (POPULATION.find(number) is not None) == exists


def test_made_up_addresses_fill_only_what_is_missing():
    addressed = [with_addresses(found) for found in replace(POPULATION, size=500)]
    assert all(found.premises == found.correspondence for found in addressed)
    assert all(re.fullmatch(r"#\d\d-\d\d [1-9]\d* \w+ Road", " ".join(found.premises)) for found in addressed)
    assert len({found.premises for found in addressed}) > 490
    home, office = Address("", "1", "Home Street"), Address("", "2", "Office Street")
    assert with_addresses(addressed[0]._replace(premises=home, correspondence=None)).correspondence == home
    filled = with_addresses(addressed[0]._replace(premises=None, correspondence=office))
    assert (filled.premises, filled.correspondence) == (addressed[0].premises, office)


def mixed_market():
    """The bakery, and three made-up consumers of which the market file rewrites the second."""
    bakery = standard().consumer(BAKERY)
    rewritten = bakery._replace(account="9350000002", ebs_account="8900000002", alias=None, name="Listed")
    return standard(consumers=(bakery, rewritten), population=replace(POPULATION, size=3))


@pytest.mark.parametrize(
    ("ebs_account", "account"),
    [
        (BAKERY, BAKERY),
        ("8950000001", "9350000001"),
        ("9350000001", None),
        ("8900000002", "9350000002"),
        ("8950000002", None),
        ("9350000002", None),
    ],
)
def test_an_ebs_number_leads_to_its_account(ebs_account, account):
    assert mixed_market().account_of(ebs_account) == account


def test_each_consumer_is_listed_once_as_it_stands():
    story = Story(mixed_market())
    for account in ("9350000003", BAKERY):
        story.act("close-account", account=account, date="2025-03-04")
    core = story.advance("03-05").core
    everyone = [
        (BAKERY, "inactive"),
        ("9350000002", "active"),
        ("9350000001", "active"),
        ("9350000003", "inactive"),
    ]
    assert [(found.account, found.status) for found in core.consumers()] == everyone
    assert [(found.account, found.status) for found in core.consumers(made_up=False)] == everyone[
        :2
    ] + everyone[3:]
    assert core.consumer("9350000002").name == "Listed"


def test_the_index_of_each_suppliers_consumers_agrees_with_the_consumers():
    population = replace(POPULATION, size=2000)
    for supplier in {"nobody", *(supply.supplier for supply in population.supplies)}:
        supplied = [number for number, found in enumerate(population, 1) if found.supplier == supplier]
        assert list(population.indexes_of(supplier)) == supplied


def test_a_listed_consumer_stands_in_for_a_made_up_one_in_a_portfolio():
    core = Story(mixed_market()).core
    found = core.portfolios.consumers([], ["9350000003", "9350000002", "9360000001"])
    assert [(consumer.account, consumer.name == "Listed") for consumer in found] == [
        ("9350000002", True),
        ("9350000003", False),
    ]


def test_a_search_finds_a_meter_id_a_name_or_a_part_of_a_name():
    def search(words):
        return [found.account for found in POPULATION.search(words)]

    name = POPULATION.find("9350000042").name
    assert search("m9350000042") == search(name.upper()) == search("42") == ["9350000042"]
    assert search("Plan") == [found.account for found in POPULATION if found.profile == "plant"]
    assert search("bakery") == search("4001") == search("home!") == search("M9350004001") == []


def test_the_market_warns_of_consumers_of_the_emc_that_are_not_listed_as_dmps():
    retailers = tuple(found for found in standard().participants if found.type != "DMP")
    [listed] = Story(standard(participants=retailers)).notes
    [made_up] = Story(standard(population=replace(POPULATION, supplies=(Supply(EMC, "SB", 1.0),)))).notes

    assert (listed.kind, Story().notes) == ("warning", [])
    assert_says(listed.text, "Jurong Plant", "and 1 more", "no usage files or invoices")
    assert_says(made_up.text, "made-up population")


def test_a_retailer_gets_no_files_of_an_account_with_the_emc_that_has_its_number():
    namesake = standard().consumer(BAKERY)._replace(account=BETA, supplier=EMC)
    assert Story(standard(consumers=(namesake,))).act("send-usage", to=BETA).messages == []


def test_the_market_warns_of_a_dmp_that_the_emc_does_not_supply():
    [note] = Story(standard(consumers=(standard().consumer(PLANT)._replace(supplier=BETA),))).notes
    assert_says(note.text, "Jurong Plant", "Beta Energy", "Make the EMC its supplier")
