"""A file in a legacy encoding is never garbled in silence, and true Windows-1252 and UTF-8 are never doubted."""

import unicodedata

import pytest

from ebtsim.files import InputError, read_text

# Each name is alone in its file, which gives the least evidence.
FOREIGN = {
    "gbk": "新月咖啡|陈大文|李明|王|张伟|林氏兄弟 Pte Ltd|Tan 陈|ABC贸易|黄记|安|陆小|鼎泰豐|梅英",
    "big5": "新月咖啡|陳大文|李明|王小明|林記|大同公司|黃家|Lim 林",
    "shift_jis": "田中|鈴木|山田商店|カフェ|東京電力|さくら|佐藤|高橋|ｶﾌｪ|中野|本田|山本|太郎",
    "euc_jp": "田中|カフェ",
    "iso2022_jp": "田中",
    "euc_kr": "김민수|서울식당|박",
    "cp1251": "Иванов|ООО Ромашка|Ян",
    "koi8_r": "Иванов",
    "cp866": "Иванов",
    "cp1253": "Παπαδόπουλος",
    "cp1255": "כהן",
    "cp1256": "محمد",
    "cp874": "สมชาย|ร้านกาแฟ",
    "cp1250": "Łódź|Wałęsa|Dvořák|Michał|Łukasz|Petrović|Dąbrowski",
    "cp1254": "Yılmaz|Ayşe|Şişli",
    "cp1258": "Nguyê\u0303n|Trâ\u0300n|Pha\u0323m",
    "mac_roman": "Café|Müller|Tan’s|O’Brien|François",
    "cp850": "Café|Müller|Muñoz|François|Søren",
}
WESTERN = (
    "Café|CAFÉ|CAFé|Zoë|Müller & Söhne|Straße|São João|Conceição|Ångström|Søren Ærø|Þórður|Guðrún|Œuvre|"
    "cœur|Škoda|Žižek|Tomáš|Crème Brûlée|créée|L’Été|“Été”|“Où”|Éléa|« Déjà vu »|«\xa0Le Café\xa0»|"
    "à la carte|Tan’s|Tan´s|D’Souza’s|‘Ah Seng’|„Haus“|¿Qué?|¡Olé!|Muñoz Ibáñez|Nº 5|1ª|n°3|25°C|50 m²|"
    "½ price|1½”|£5|€5|5€|S$5–€3|¥|©2025|Acme®|Acme™’s|Café®|Tan – Lim|Tan—Lim|——|Wait…|• Shop|"
    "Col·lecció|3×4|§4|±5|5 µm|Jäätelö|Hämäläinen|Lý|Lê Bình|Gökçe|McÉwan|\xa0Tan\xa0|Pâté–Crêpe|Île|Å|"
    "Ø 20|L’Haÿ|Günther|Björk"
)


def table(name):
    return f"account,name,postcode\r\n9301000005,{name},058357\r\n"


@pytest.mark.parametrize("encoding", FOREIGN)
def test_another_encoding_is_refused_with_its_line_and_the_remedy(tmp_path, encoding):
    garbled = []
    for name in FOREIGN[encoding].split("|"):
        (tmp_path / "a.csv").write_bytes(table(name).encode(encoding))
        try:
            garbled.append((name, read_text(tmp_path / "a.csv")))
        except InputError as error:
            assert "a.csv:2: " in str(error)
            assert "Save the file as UTF-8" in str(error)
    assert garbled == []


@pytest.mark.parametrize(
    ("encoding", "name", "title"),
    [
        ("gbk", "新月咖啡", "GBK"),
        ("big5", "陳大文", "Big5"),
        ("shift_jis", "山田商店", "Shift-JIS"),
        ("mac_roman", "Café Tan", "Mac Roman"),
    ],
)
def test_the_refusal_shows_what_the_text_may_be(tmp_path, encoding, name, title):
    (tmp_path / "a.csv").write_bytes(table(name).encode(encoding))
    with pytest.raises(InputError, match=f'(?s)encoding is in doubt.*In {title} that would be "{name}"'):
        read_text(tmp_path / "a.csv")


def test_one_name_is_noticed_far_down_a_file(tmp_path):
    (tmp_path / "a.csv").write_bytes(b"9301000005,Tan,058357\n" * 20_000 + "新月\n".encode("gbk"))
    with pytest.raises(InputError, match=r"a\.csv:20001: "):
        read_text(tmp_path / "a.csv")


@pytest.mark.parametrize(
    ("encoding", "names"),
    [("cp1252", WESTERN), ("utf-8", "|".join([WESTERN, *FOREIGN.values(), "ша|ση"]))],
    ids=["cp1252", "utf-8"],
)
def test_true_text_is_read_in_silence(tmp_path, encoding, names):
    doubted = []
    for name in unicodedata.normalize("NFC", names).split("|"):
        (tmp_path / "a.csv").write_bytes(table(name).encode(encoding))
        try:
            assert name in read_text(tmp_path / "a.csv")
        except InputError:
            doubted.append(name)
    assert doubted == []


def test_one_strange_word_among_western_ones_raises_no_doubt(tmp_path):
    (tmp_path / "a.csv").write_bytes("Café\nZoë\nMüller\nTan’s\nÜñîçødé\n".encode("cp1252"))
    assert read_text(tmp_path / "a.csv").endswith("Üñîçødé\n")
