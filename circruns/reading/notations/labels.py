"""What a column's labels are, going by the labels alone."""

import re

from circruns.reading.notations.vocabulary import word_set, words_of

ANSWERS = word_set("yes no y n true false t f ja nein oui non si sí sim não nee present absent maybe")
CLASSES = word_set(
    "animal mammal mammalia bird aves reptile reptilia amphibian amphibia insect insecta invertebrate fish "
    "carnivore carnivora herbivore omnivore rodent rodentia ungulate predator prey wild domestic"
)
ANIMALS = word_set(
    "fox deer badger hare rabbit squirrel marten otter stoat weasel mouse vole shrew rat hedgehog boar pig "
    "cat dog wolf coyote jackal bear lynx bobcat puma cougar leopard jaguar ocelot lion tiger hyena hyaena "
    "raccoon skunk opossum possum mongoose genet civet porcupine armadillo agouti paca peccary tapir coati "
    "elk moose cattle cow sheep goat horse zebra elephant buffalo impala duiker antelope baboon macaque "
    "monkey kangaroo wallaby wombat turkey pheasant pigeon crow robin blackbird thrush wren tit sp spp"
)
NO_ANIMAL = word_set(
    "human humans person people researcher staff hiker hunter vehicle car bicycle setup misfire trigger "
    "none blank empty homo mensch humain humano"
)
KIND_HEADERS = word_set(
    "genotype genotypes strain mutant species scientific taxon sp spp sps sex gender "
    "genotyp art geschlecht génotype espèce sexe genotipo especie espécie specie sexo sesso soort geslacht"
)
SEXES = word_set("m f male female males females ♂ ♀")
GENOTYPE = re.compile(r"(?i)wild.?type|mutant|knock.?out|^(?:wt|ko)$|[-+]/[-+]")
BINOMIAL = re.compile(r"[A-Z][a-z]{2,}[ _.][a-z]+(?:a|us|um|is|es|i|ae|ens|or|er|o|x|ans)")
MOSTLY = 0.5


def are_answers(cells: list[str]) -> bool:
    return bool(cells) and all(cell.lower() in ANSWERS for cell in cells)


def are_classes(cells: list[str]) -> bool:
    return _share(cells, CLASSES | NO_ANIMAL) > MOSTLY


def are_species(cells: list[str]) -> bool:
    labels = set(cells)
    latin = sum(bool(BINOMIAL.fullmatch(label)) for label in labels)
    return len(labels) > 1 and (_share(cells, ANIMALS) >= MOSTLY or latin > max(2, 0.7 * len(labels)))


def are_kinds(header: str, labels: list[str]) -> bool:
    """Genotypes, species or sexes, of which an animal is only one. A "predator species" is something else."""
    words = words_of(header)
    is_named = bool(words & KIND_HEADERS) and words <= KIND_HEADERS | {"name", "code", "id", "common"}
    are_sexes = {label.lower() for label in labels} <= SEXES
    return is_named or are_sexes or any(map(GENOTYPE.search, labels)) or are_species(labels)


def _share(cells: list[str], known: frozenset[str]) -> float:
    """Of the different labels. "Fox 3" names an individual."""
    labels = set(cells)
    hits = sum(bool(words_of(label) & known) and not re.search(r"\d", label) for label in labels)
    return hits / max(len(labels), 1)
