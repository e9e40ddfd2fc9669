import hashlib
from datetime import date, timedelta
from decimal import Decimal

import pytest

from ebtsim.datafiles.curves import Curve, adjusted, made_up, spread

MONDAY, SUNDAY = date(2025, 3, 3), date(2025, 3, 9)
METERS = [f"{number:09}" for number in range(200)]


def mean(profile, day, first=1, last=48):
    """kWh in a half hour, over many meters."""
    total = sum(sum(made_up(1, meter, profile, day).active[first - 1 : last]) for meter in METERS)
    return total / len(METERS) / (last - first + 1)


@pytest.mark.parametrize(
    ("profile", "low", "high"), [("home", 8, 16), ("shop", 100, 250), ("plant", 10_000, 30_000)]
)
def test_a_day_is_of_a_likely_size(profile, low, high):
    assert low < mean(profile, MONDAY) * 48 < high


def test_each_kind_of_premises_has_its_habits():
    assert mean("home", MONDAY, 41, 46) > 2 * mean("home", MONDAY, 19, 30)
    assert mean("home", SUNDAY, 19, 30) > Decimal("1.5") * mean("home", MONDAY, 19, 30)
    assert mean("shop", MONDAY, 23, 40) > 4 * mean("shop", MONDAY, 1, 12)
    assert mean("plant", MONDAY, 1, 12) > mean("plant", MONDAY, 19, 34) / 2
    assert mean("plant", SUNDAY) < mean("plant", MONDAY)


def test_the_seed_the_meter_and_the_day_each_matter():
    assert len({made_up(seed, "000000001", "shop", MONDAY).active for seed in range(40)}) > 25
    assert len({made_up(1, meter, "shop", MONDAY).active for meter in METERS}) > 80
    for meter in METERS:
        weeks = (MONDAY + timedelta(weeks=n) for n in range(20))
        assert len({made_up(1, meter, "shop", day).active for day in weeks}) > 4


def test_made_up_usage_never_changes_under_a_stored_market():
    """The digest only pins what was first released."""
    days = [
        made_up(7, meter, profile, MONDAY) for meter in METERS[:9] for profile in ("home", "shop", "plant")
    ]
    text = repr([(day.active, day.reactive) for day in days])
    assert hashlib.sha256(text.encode()).hexdigest()[:16] == "5624e24a17d083b3"


@pytest.mark.parametrize("profile", ["home", "shop", "plant"])
def test_spreading_keeps_the_total(profile):
    for meter in METERS[:30]:
        curve = made_up(1, meter, profile, SUNDAY)
        assert sum(spread(curve, profile).active) == sum(curve.active)


def test_spreading_forgets_the_shape():
    early, late = (Curve(tuple(Decimal(12 * (n == at)) for n in range(48))) for at in (0, 47))
    assert spread(early, "home").active == spread(late, "home").active
    assert min(spread(early, "home").active) > 0


@pytest.mark.parametrize("total", ["0", "0.001", "0.0006", "0.0000001"])
def test_spreading_a_tiny_total_makes_nothing_negative(total):
    values = spread(Curve((Decimal(total), *[Decimal(0)] * 47)), "home").active
    assert (sum(values), min(values)) == (Decimal(total), 0)


def test_losses_round_half_up_to_the_watt_hour():
    curve = Curve((Decimal("0.250"),) * 48, (Decimal("0.249"),) * 48)
    with_losses = adjusted(curve, Decimal("1.002"))  # 0.2505 and 0.249498
    assert (str(with_losses.active[0]), str(with_losses.reactive[0])) == ("0.251", "0.249")
