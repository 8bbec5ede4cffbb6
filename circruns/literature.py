"""The works that the text cites."""

from dataclasses import dataclass

from circruns.markup import italic
from circruns.wording import in_a_row


@dataclass(frozen=True)
class Publication:
    """With no volume it is a book, and `source` is its publisher."""

    authors: tuple[str, ...]
    year: int
    title: str
    source: str
    volume: int | None = None
    pages: str = ""
    doi: str = ""

    @property
    def surnames(self) -> list[str]:
        return [author.partition(",")[0] for author in self.authors]

    def __str__(self) -> str:
        """As it is cited."""
        names = self.surnames
        who = in_a_row(names) if len(names) < 3 else f"{names[0]} et al."
        return f"{who} {self.year}"

    @property
    def written(self) -> str:
        start = f"{in_a_row(self.authors)} ({self.year})."
        if self.volume is None:
            return f"{start} {italic(self.title)}. {self.source}."
        link = f" doi:{self.doi}" if self.doi else ""
        return f"{start} {self.title}. {italic(self.source)} {self.volume}, {self.pages}.{link}"

    @property
    def bibtex(self) -> str:
        fields = {
            "author": " and ".join(self.authors),
            "year": self.year,
            "title": f"{{{self.title}}}",
            "journal" if self.volume else "publisher": self.source,
            "volume": self.volume,
            "pages": self.pages.replace("–", "--"),
            "doi": self.doi,
        }
        body = "".join(f"  {name} = {{{value}}},\n" for name, value in fields.items() if value)
        return f"@{'article' if self.volume else 'book'}{{{self.surnames[0].lower()}{self.year},\n{body}}}\n"

    @property
    def ris(self) -> str:
        first, _, last = self.pages.partition("–")
        fields = [
            ("TY", "JOUR" if self.volume else "BOOK"),
            *(("AU", author) for author in self.authors),
            *(("PY", self.year), ("TI", self.title), ("T2" if self.volume else "PB", self.source)),
            *(("VL", self.volume), ("SP", first), ("EP", last), ("DO", self.doi)),
        ]
        return "".join(f"{tag}  - {value}\r\n" for tag, value in fields if value) + "ER  - \r\n"


ASANO = Publication(
    ("Asano, C.",),
    1965,
    "Runs test for a circular distribution and a table of probabilities",
    "Annals of the Institute of Statistical Mathematics",
    17,
    "331–346",
)
BATSCHELET = Publication(
    ("Batschelet, E.",), 1981, "Circular Statistics in Biology", "Academic Press, London"
)
EFRON = Publication(
    ("Efron, B.", "Tibshirani, R. J."), 1993, "An Introduction to the Bootstrap", "Chapman and Hall, New York"
)
FISHER = Publication(("Fisher, R. A.",), 1935, "The Design of Experiments", "Oliver and Boyd, Edinburgh")
HOLM = Publication(
    ("Holm, S.",),
    1979,
    "A simple sequentially rejective multiple test procedure",
    "Scandinavian Journal of Statistics",
    6,
    "65–70",
)
KUIPER = Publication(
    ("Kuiper, N. H.",),
    1960,
    "Tests concerning random points on a circle",
    "Indagationes Mathematicae (Proceedings)",
    63,
    "38–47",
    "10.1016/S1385-7258(60)50006-0",
)
LANDLER = Publication(
    ("Landler, L.", "Ruxton, G. D.", "Malkemper, E. P."),
    2022,
    "The multivariate analysis of variance as a powerful approach for circular data",
    "Movement Ecology",
    10,
    "21",
    "10.1186/s40462-022-00323-8",
)
NOUVELLET = Publication(
    ("Nouvellet, P.", "Rasmussen, G. S. A.", "Macdonald, D. W.", "Courchamp, F."),
    2012,
    "Noisy clocks and silent sunrises: measurement methods of daily activity pattern",
    "Journal of Zoology",
    286,
    "179–184",
    "10.1111/j.1469-7998.2011.00864.x",
)
RIDOUT = Publication(
    ("Ridout, M. S.", "Linkie, M."),
    2009,
    "Estimating overlap of daily activity patterns from camera trap data",
    "Journal of Agricultural, Biological, and Environmental Statistics",
    14,
    "322–337",
    "10.1198/jabes.2009.08038",
)
ROWCLIFFE = Publication(
    ("Rowcliffe, J. M.", "Kays, R.", "Kranstauber, B.", "Carbone, C.", "Jansen, P. A."),
    2014,
    "Quantifying levels of animal activity using camera trap data",
    "Methods in Ecology and Evolution",
    5,
    "1170–1179",
    "10.1111/2041-210X.12278",
)
SIMES = Publication(
    ("Simes, R. J.",),
    1986,
    "An improved Bonferroni procedure for multiple tests of significance",
    "Biometrika",
    73,
    "751–754",
    "10.1093/biomet/73.3.751",
)
UPTON = Publication(
    ("Upton, G. J. G.",),
    1986,
    "Approximate confidence intervals for the mean direction of a von Mises distribution",
    "Biometrika",
    73,
    "525–527",
)
WATSON_ONE_SAMPLE = Publication(
    ("Watson, G. S.",),
    1961,
    "Goodness-of-fit tests on a circle",
    "Biometrika",
    48,
    "109–114",
    "10.1093/biomet/48.1-2.109",
)
WATSON_TWO_SAMPLES = Publication(
    ("Watson, G. S.",), 1962, "Goodness-of-fit tests on a circle. II", "Biometrika", 49, "57–63"
)
WATSON_WILLIAMS = Publication(
    ("Watson, G. S.", "Williams, E. J."),
    1956,
    "On the construction of significance tests on the circle and the sphere",
    "Biometrika",
    43,
    "344–352",
)
WELCH = Publication(
    ("Welch, B. L.",),
    1951,
    "On the comparison of several mean values: an alternative approach",
    "Biometrika",
    38,
    "330–336",
    "10.1093/biomet/38.3-4.330",
)
WESTFALL = Publication(
    ("Westfall, P. H.", "Young, S. S."),
    1993,
    "Resampling-Based Multiple Testing: Examples and Methods for p-Value Adjustment",
    "Wiley, New York",
)
WHEELER = Publication(
    ("Wheeler, S.", "Watson, G. S."),
    1964,
    "A distribution-free two-sample test on a circle",
    "Biometrika",
    51,
    "256–257",
)
ZAR = Publication(
    ("Zar, J. H.",), 2010, "Biostatistical Analysis, 5th edition", "Prentice Hall, Upper Saddle River"
)

REFERENCES = tuple(each for each in globals().values() if isinstance(each, Publication))


def cited_in(text: str) -> list[Publication]:
    return [reference for reference in REFERENCES if str(reference) in text]
