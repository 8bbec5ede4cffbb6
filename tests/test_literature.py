"""Citations, and the formats of a list of references."""

from circruns.literature import FISHER, LANDLER, RIDOUT, cited_in


def test_a_text_cites_by_names_and_year():
    text = "As shown (Ridout and Linkie 2009; Landler et al. 2022), and not by Fisher."
    assert cited_in(text) == [LANDLER, RIDOUT]


def test_a_book_has_a_publisher_and_an_article_its_pages():
    assert FISHER.bibtex.startswith("@book{fisher1935,")
    assert "publisher = {Oliver and Boyd, Edinburgh}" in FISHER.bibtex
    assert "pages = {322--337}" in RIDOUT.bibtex
    assert "SP  - 322\r\nEP  - 337\r\n" in RIDOUT.ris
