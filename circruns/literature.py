"""The works that the text cites."""

from dataclasses import dataclass

from circruns.markup import italic
from circruns.wording import in_a_row


@dataclass(frozen=True, kw_only=True)
class Publication:
    """An article or a book. Putting it into an f-string cites it."""

    authors: tuple[str, ...]  # each as "Surname, I. I."
    year: int
    title: str
    source: str  # the journal, or the publisher of a book
    volume: int | None = None  # a book has none
    pages: str = ""
    doi: str = ""

    @property
    def is_book(self) -> bool:
        return self.volume is None

    @property
    def surnames(self) -> list[str]:
        return [author.partition(",")[0] for author in self.authors]

    def __str__(self) -> str:
        """The citation, such as "Ridout and Linkie 2009"."""
        if len(self.authors) > 2:
            return f"{self.surnames[0]} et al. {self.year}"
        return f"{in_a_row(self.surnames)} {self.year}"

    @property
    def written(self) -> str:
        """The entry in a list of references."""
        authors = in_a_row(self.authors)
        if self.is_book:
            return f"{authors} ({self.year}). {italic(self.title)}. {self.source}."
        entry = f"{authors} ({self.year}). {self.title}. {italic(self.source)} {self.volume}, {self.pages}."
        return f"{entry} doi:{self.doi}" if self.doi else entry

    @property
    def bibtex(self) -> str:
        kind = "book" if self.is_book else "article"
        source_field = "publisher" if self.is_book else "journal"
        key = f"{self.surnames[0].lower()}{self.year}"
        fields = {
            "author": " and ".join(self.authors),
            "year": self.year,
            "title": "{" + self.title + "}",  # the braces keep its capitals
            source_field: self.source,
            "volume": self.volume,
            "pages": self.pages.replace("–", "--"),
            "doi": self.doi,
        }
        body = "".join(f"  {name} = {{{value}}},\n" for name, value in fields.items() if value)
        return f"@{kind}{{{key},\n{body}}}\n"

    @property
    def ris(self) -> str:
        """The record that EndNote and Zotero import."""
        first_page, _, last_page = self.pages.partition("–")
        source_tag = "PB" if self.is_book else "T2"
        fields = [
            ("TY", "BOOK" if self.is_book else "JOUR"),
            *(("AU", author) for author in self.authors),
            ("PY", self.year),
            ("TI", self.title),
            (source_tag, self.source),
            ("VL", self.volume),
            ("SP", first_page),
            ("EP", last_page),
            ("DO", self.doi),
        ]
        return "".join(f"{tag}  - {value}\r\n" for tag, value in fields if value) + "ER  - \r\n"


# In the order of a list of references
ASANO = Publication(
    authors=("Asano, C.",),
    year=1965,
    title="Runs test for a circular distribution and a table of probabilities",
    source="Annals of the Institute of Statistical Mathematics",
    volume=17,
    pages="331–346",
)
BATSCHELET = Publication(
    authors=("Batschelet, E.",),
    year=1981,
    title="Circular Statistics in Biology",
    source="Academic Press, London",
)
EFRON = Publication(
    authors=("Efron, B.", "Tibshirani, R. J."),
    year=1993,
    title="An Introduction to the Bootstrap",
    source="Chapman and Hall, New York",
)
FISHER = Publication(
    authors=("Fisher, R. A.",),
    year=1935,
    title="The Design of Experiments",
    source="Oliver and Boyd, Edinburgh",
)
HOLM = Publication(
    authors=("Holm, S.",),
    year=1979,
    title="A simple sequentially rejective multiple test procedure",
    source="Scandinavian Journal of Statistics",
    volume=6,
    pages="65–70",
)
KUIPER = Publication(
    authors=("Kuiper, N. H.",),
    year=1960,
    title="Tests concerning random points on a circle",
    source="Indagationes Mathematicae (Proceedings)",
    volume=63,
    pages="38–47",
    doi="10.1016/S1385-7258(60)50006-0",
)
LANDLER = Publication(
    authors=("Landler, L.", "Ruxton, G. D.", "Malkemper, E. P."),
    year=2022,
    title="The multivariate analysis of variance as a powerful approach for circular data",
    source="Movement Ecology",
    volume=10,
    pages="21",
    doi="10.1186/s40462-022-00323-8",
)
NOUVELLET = Publication(
    authors=("Nouvellet, P.", "Rasmussen, G. S. A.", "Macdonald, D. W.", "Courchamp, F."),
    year=2012,
    title="Noisy clocks and silent sunrises: measurement methods of daily activity pattern",
    source="Journal of Zoology",
    volume=286,
    pages="179–184",
    doi="10.1111/j.1469-7998.2011.00864.x",
)
RIDOUT = Publication(
    authors=("Ridout, M. S.", "Linkie, M."),
    year=2009,
    title="Estimating overlap of daily activity patterns from camera trap data",
    source="Journal of Agricultural, Biological, and Environmental Statistics",
    volume=14,
    pages="322–337",
    doi="10.1198/jabes.2009.08038",
)
ROWCLIFFE = Publication(
    authors=("Rowcliffe, J. M.", "Kays, R.", "Kranstauber, B.", "Carbone, C.", "Jansen, P. A."),
    year=2014,
    title="Quantifying levels of animal activity using camera trap data",
    source="Methods in Ecology and Evolution",
    volume=5,
    pages="1170–1179",
    doi="10.1111/2041-210X.12278",
)
SIMES = Publication(
    authors=("Simes, R. J.",),
    year=1986,
    title="An improved Bonferroni procedure for multiple tests of significance",
    source="Biometrika",
    volume=73,
    pages="751–754",
    doi="10.1093/biomet/73.3.751",
)
UPTON = Publication(
    authors=("Upton, G. J. G.",),
    year=1986,
    title="Approximate confidence intervals for the mean direction of a von Mises distribution",
    source="Biometrika",
    volume=73,
    pages="525–527",
)
WATSON_ONE_SAMPLE = Publication(
    authors=("Watson, G. S.",),
    year=1961,
    title="Goodness-of-fit tests on a circle",
    source="Biometrika",
    volume=48,
    pages="109–114",
    doi="10.1093/biomet/48.1-2.109",
)
WATSON_TWO_SAMPLES = Publication(
    authors=("Watson, G. S.",),
    year=1962,
    title="Goodness-of-fit tests on a circle. II",
    source="Biometrika",
    volume=49,
    pages="57–63",
)
WATSON_WILLIAMS = Publication(
    authors=("Watson, G. S.", "Williams, E. J."),
    year=1956,
    title="On the construction of significance tests on the circle and the sphere",
    source="Biometrika",
    volume=43,
    pages="344–352",
)
WELCH = Publication(
    authors=("Welch, B. L.",),
    year=1951,
    title="On the comparison of several mean values: an alternative approach",
    source="Biometrika",
    volume=38,
    pages="330–336",
    doi="10.1093/biomet/38.3-4.330",
)
WESTFALL = Publication(
    authors=("Westfall, P. H.", "Young, S. S."),
    year=1993,
    title="Resampling-Based Multiple Testing: Examples and Methods for p-Value Adjustment",
    source="Wiley, New York",
)
WHEELER = Publication(
    authors=("Wheeler, S.", "Watson, G. S."),
    year=1964,
    title="A distribution-free two-sample test on a circle",
    source="Biometrika",
    volume=51,
    pages="256–257",
)
ZAR = Publication(
    authors=("Zar, J. H.",),
    year=2010,
    title="Biostatistical Analysis, 5th edition",
    source="Prentice Hall, Upper Saddle River",
)

# Gathered from the names above, so that a new one cannot be cited and yet be missing from the list.
PUBLICATIONS = tuple(value for value in globals().values() if isinstance(value, Publication))


def cited_in(text: str) -> list[Publication]:
    """The publications whose citations stand in a text."""
    return [publication for publication in PUBLICATIONS if str(publication) in text]
