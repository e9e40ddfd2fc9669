"""`ebtsim data`, and the page that it writes."""

from datetime import date, timedelta

import pytest
from lxml import html

from ebtsim.files import shipped
from tests.support.command import ebtsim
from tests.support.data_files import invoice_text, message, whole_day, zipped


@pytest.fixture
def data(tmp_path):
    def run(content, *options):
        (tmp_path / "in.xml").write_text(content, encoding="utf-8")
        return ebtsim("data", tmp_path / "in.xml", *options)

    return run


@pytest.fixture
def page(data, tmp_path):
    def show(content):
        assert data(content, "--html", tmp_path / "new" / "out.html")[:2] == (0, "")
        root = html.fromstring((tmp_path / "new" / "out.html").read_text(encoding="utf-8").lstrip())
        assert root.xpath("//script | //img | //*[@src or @href[not(starts-with(., 'data:'))]]") == []
        return root

    return show


def words(node):
    return " ".join(node.text_content().split())


def test_a_cell_that_a_spreadsheet_would_run_stays_text(data):
    status, out, err = data(message(zipped("Meter ID: =1+A1\r\n" + whole_day(cells="-1.5,1,0,0"))))
    assert (status, err) == (0, "")
    assert out.splitlines()[:2] == [
        "meter_id,date,period,start,active_kwh,adjusted_active_kwh,reactive_kvarh,adjusted_reactive_kvarh",
        "'=1+A1,2024-12-06,1,00:00,-1.5,1,0,0",
    ]


def test_a_file_that_breaks_halfway_prints_no_rows(data):
    status, out, err = data(message(zipped("Meter ID: 7\r\n" + whole_day() + "nonsense")))
    assert (status, out) == (2, "")
    assert "in.xml (unzipped):50: a row has 6 cells" in err


def test_a_missing_half_hour_is_a_warning(data):
    status, out, err = data("DATE,PERIOD,USEP\n2025-03-14,1,99")
    assert (status, out) == (0, "date,period,start,usep\n2025-03-14,1,00:00,99.00\n")
    assert "there is no USEP for periods 2 to 48 (00:30 to 24:00) of 2025-03-14" in err


@pytest.mark.parametrize("name", ["prices.csv", "shop-usage.csv"])
def test_what_it_prints_can_be_read_again(data, name):
    _, out, _ = data((shipped("fixtures") / "data" / name).read_text(encoding="utf-8"))
    assert out.count("\n") == 145
    assert data(out) == (0, out, "")


def test_the_page_never_replaces_its_file(data, tmp_path):
    assert data(invoice_text(), "--html", tmp_path / "in.xml")[0] == 2
    assert (tmp_path / "in.xml").read_text(encoding="utf-8") == invoice_text()


def test_load_curves_are_drawn_for_the_first_meters(page):
    root = page(message("".join(f"Meter ID: <img>{n}\r\n{whole_day()}" for n in range(13))))
    assert [words(title) for title in root.xpath("//h3")] == [f"<img>{n}" for n in range(12)]
    assert "Total: 936.0 kWh in the whole file. These are curves 1 to 12 of 13" in words(root)
    assert "72.0 kWh in 48 half hours" in words(root)


def test_a_long_curve_is_cut_short_and_its_total_is_not(page):
    days = [f"{date(2024, 1, 1) + timedelta(days=n):%d/%m/%y}" for n in range(100)]
    root = page(message("Meter ID: 7\r\n" + "".join(map(whole_day, days))))
    assert "7,200.0 kWh in 4,800 half hours. Only part is drawn: Mon 2024-01-01 to Mon 2024-04-01" in words(
        root
    )
    assert root.xpath("//text[@text-anchor='middle']/text()")[:2] == ["1 Jan", "13 Jan"]


def test_a_gap_in_prices_is_a_gap_in_the_curve(page):
    root = page("DATE,PERIOD,USEP\n2025-03-14,1,100\n2025-03-14,2,-100\n2025-03-14,25,0")
    # 800 wide for the day, and 150 high from 100 down to -100
    assert root.xpath("//path[@fill='none']/@d") == ["M0.0 0.0H16.7V150.0H33.3M400.0 75.0H416.7"]
    assert "there is no USEP for periods 3 to 24" in words(root)


def test_an_invoice_is_shown_with_its_text_as_text(page):
    root = page(message(invoice_text(name="<script>A & B"), content_format="XML"))
    assert "<script>A & B (9300000002)" in words(root)
    assert ["Amount payable, SGD", "3.20"] in [[words(cell) for cell in row] for row in root.xpath("//tr")]


@pytest.mark.parametrize(
    "titles",
    [
        '"INFORMATION TYPE","DATE","PERIOD","PRICE ($/MWh)"',
        "RESERVE GROUP,DATE,PERIOD,Price",
        "Type,Date,Period,DEMAND (MW)",
        "NODE,DATE,PERIOD,MEP ($/MWh)",
    ],
)
def test_an_emc_download_of_another_kind_is_told_which_prices_are_read(data, titles):
    status, out, err = data(f"{titles}\nMFP,01 Apr 2021,1,10.00")
    assert (status, out, "meter" in err) == (2, "", False)
    assert 'in.xml:1: a table of prices needs a column named "USEP" or "WEP". This one has "' in err


def test_a_table_of_usage_may_have_a_price_column_of_its_own(data):
    status, _, err = data("date,period,kwh,price\n2025-03-01,1,1,0.3")
    assert (status, 'needs a column named "meter" or "account"' in err) == (2, True)


@pytest.mark.parametrize("kwh", ["lots", "-1"])
def test_a_fault_in_every_row_is_shown_once_with_its_count(data, kwh):
    lines = [f"M{meter},2025-03-01,{period},{kwh}" for meter in range(5) for period in range(1, 49)]
    _, _, err = data("\n".join(["meter,date,period,kwh", *lines]))
    assert (err.count("in.xml:"), "occurs 239 more times" in err) == (1, True)


def test_the_emcs_file_has_a_total_for_each_quantity(page):
    lines = (
        f'"{kind}","01-MAR-2025","{n:02}","1.5","","A"\n' for kind in ("WEQ", "WFQ") for n in range(1, 49)
    )
    assert "Total WEQ: 72.0 MWh in the whole file. Total WFQ: 72.0 MWh" in words(
        page(message("".join(lines)))
    )
