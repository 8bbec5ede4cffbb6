"""Camtrap DP, and the exports of Wildlife Insights."""

import gzip
import json

import pytest

from circruns import InputError
from circruns.reading.dropped import as_package
from circruns.reading.reader import Reader
from tests.analysis.studies import compare, doubts, paper_text, table
from tests.reading.samples import archive, dataset

FOX, BADGER = "Vulpes vulpes", "Meles meles"
HEADER = "deploymentID,eventID,eventStart,eventEnd,observationLevel,observationType,scientificName"
START = "2021-05-01T10:00:00+02:00"


def seen(
    at, species=FOX, *, camera=None, level="event", kind="animal", event=None, minute=10, ending="+02:00"
):
    """Return a row of observations on the day and hour `at`. An event lasts five minutes."""
    last_minute = minute + 5 if level == "event" else minute
    hour = f"2021-05-{at + 1:02}T{at:02}"
    start = f"{hour}:{minute}:00{ending}"
    end = f"{hour}:{last_minute}:00{ending}"
    return camera or f"d{at % 4}", f"e{at}" if event is None else event, start, end, level, kind, species


def deployments(**columns):
    own = {
        "deploymentID": [f"d{n}" for n in range(4)],
        "habitat": "abab",
        "deploymentStart": [START] * 4,
    } | columns
    return table(",".join(own), list(zip(*own.values(), strict=True)))


def camtrap(rows, **columns):
    return archive(**{"observations.csv": table(HEADER, rows), "deployments.csv": deployments(**columns)})


ANIMALS = [seen(at, FOX if at < 8 else BADGER) for at in range(16)]
OTHERS = [
    seen(20, "", kind="blank"),
    seen(21, "Homo sapiens", kind="human"),
    seen(22, "Homo sapiens", kind="human"),
]
SIZES = {FOX: 8, BADGER: 8}


def insights(**tables):
    files = {"deployments.csv": table("deployment_id,habitat", [(f"d{n}", "ab"[n % 2]) for n in range(4)])}
    for name, rows in tables.items():
        cells = [(row[0], row[2], int(row[5] == "blank"), row[6] or "Blank") for row in rows]
        files[f"{name}.csv"] = table("deployment_id,timestamp,is_blank,common_name", cells)
    return archive(**files)


@pytest.mark.parametrize(
    "package",
    [
        camtrap(ANIMALS + OTHERS),
        insights(images_2001=ANIMALS + OTHERS),
        insights(images_1=ANIMALS[:3], images_2=OTHERS, images_3=ANIMALS[3:]),
    ],
    ids=["camtrap", "insights", "in parts"],
)
def test_a_package_joins_its_deployments_and_leaves_out_blanks_and_people(package):
    found = dataset(package, unit="hours")
    assert found.sizes == Reader(package).dataset(found.settled).sizes == SIZES
    assert dataset(package, unit="hours", group="habitat").sizes == {"a": 8, "b": 8}


def test_people_stay_if_they_are_asked_for():
    found = dataset(camtrap(ANIMALS + OTHERS), unit="hours", samples=("Homo sapiens", BADGER))
    assert found.sizes["Homo sapiens"] == 2


def test_records_that_stay_unread_are_pointed_out():
    one_part = dataset(
        insights(images_1=ANIMALS[:12], images_2=ANIMALS[12:]), unit="hours", sheet="images_1.csv"
    )
    assert any("only “images_1.csv” was read" in guess for guess in one_part.notes.guesses)
    mixed = dataset(insights(sequences=ANIMALS[::2], images_2=ANIMALS), unit="hours")
    assert any("records of 2 deployments" in guess for guess in mixed.notes.guesses)


def described(paths, files):
    resources = [{"name": name, "path": path} for name, path in paths.items()]
    return archive(**{"study/datapackage.json": json.dumps({"resources": resources})}, **files)


@pytest.mark.parametrize(
    ("path", "files"),
    [
        ("data/seen.csv.gz", {"study/data/seen.csv.gz": gzip.compress(table(HEADER, ANIMALS).encode())}),
        (
            "./seen.data",
            {"study/seen.data": table(HEADER, ANIMALS), "observations.csv": table(HEADER, ANIMALS[:9])},
        ),
        (
            ["1.csv", "2.csv"],
            {"study/2.csv": table(HEADER, ANIMALS[5:]), "study/1.csv": table(HEADER, ANIMALS[:5])},
        ),
        ("https://example.org/seen.csv", {"study/seen.csv": table(HEADER, ANIMALS)}),
    ],
    ids=["gzipped", "any ending", "in parts", "downloaded"],
)
def test_the_descriptor_says_where_the_tables_are(path, files):
    package = described(
        {"observations": path, "deployments": "where.csv"}, files | {"study/where.csv": deployments()}
    )
    found = dataset(package, unit="hours")
    assert (found.sizes, "habitat" in found.table.columns) == (SIZES, True)


def test_a_table_that_the_archive_lacks_is_named_and_never_fetched():
    package = described(
        {"observations": "https://example.org/seen.csv"}, {"deployments.csv": "deploymentID,habitat\nd0,a"}
    )
    with pytest.raises(InputError, match="fetches nothing"):
        dataset(package)


@pytest.mark.parametrize("descriptor", ["", "[]", '{"resources": [1]}', '{"resources": [{"path": 3}]}'])
def test_a_broken_descriptor_blocks_nothing(descriptor):
    files = {
        "datapackage.json": descriptor,
        "observations.csv": table(HEADER, ANIMALS),
        "deployments.csv": deployments(),
    }
    assert dataset(archive(**files), unit="hours").sizes == SIZES


def test_the_files_of_a_package_may_come_unpacked():
    files = [
        ("observations.csv", table(HEADER, ANIMALS + OTHERS).encode()),
        ("deployments.csv", deployments().encode()),
    ]
    assert dataset(as_package(files), unit="hours").sizes == SIZES
    assert as_package([("records.csv", b"a,b\n1,2"), files[1]]) is None


@pytest.mark.parametrize(
    ("photo", "is_kept"),
    [
        (seen(0, level="media", minute=30), False),  # it has the event's id
        (seen(0, level="media", event="", minute=15), False),  # it was taken as the event ended
        (seen(0, level="media", event="", minute=16), True),
        (seen(0, level="media", event="", camera="d1"), True),
        (seen(18, level="media"), True),  # its event was never classified
    ],
)
def test_a_photo_is_dropped_only_where_an_event_covers_it(photo, is_kept):
    rows = [*ANIMALS, seen(18, "", kind="unclassified"), photo]
    assert dataset(camtrap(rows), unit="hours").sizes[FOX] == 8 + is_kept


def test_deployments_with_wrong_clocks_are_asked_about():
    package = camtrap(ANIMALS, timestampIssues=["true", "", "false", "false"])
    assert doubts(package, unit="hours")["cells"] == {"bad_clocks": "skip"}
    outcome = compare(package, recommended=True)
    assert outcome.study.records == [6, 6]
    assert "We omitted 4 records of deployments" in paper_text(outcome)
    assert compare(package, recommended=True, bad_clocks="keep").study.records == [8, 8]


def test_the_cameras_of_one_location_are_one_station():
    rows = [
        seen(at, FOX if at < 8 else BADGER, camera=f"d{2 * (at % 2) + side}")
        for at in range(16)
        for side in (0, 1)
    ]
    study = compare(camtrap(rows, locationID="XXYY"), recommended=True).study
    assert (study.records, study.individuals) == ([8, 8], [2, 2])


@pytest.mark.parametrize("ending", ["Z", ".000Z", "+00:00"])
def test_stamps_in_utc_take_the_offset_of_their_deployment(ending):
    starts = [START, "2021-05-01T10:00:00-03:30"] * 2
    package = camtrap([seen(at, ending=ending) for at in (0, 1, 22, 23)], deploymentStart=starts)
    found = dataset(package, unit="hours")
    assert found.values(FOX) * 60 == pytest.approx([130, 21 * 60 + 40, 10, 19 * 60 + 40])
    assert found.table.columns["eventStart"][1].as_py() == "2021-05-01 21:40:00-03:30"
    assert dataset(package, unit="hours", zone="UTC").values(FOX) % 24 * 60 == pytest.approx(
        [10, 70, 1330, 1390]
    )


def test_with_no_offset_to_take_they_are_called_utc():
    package = camtrap([seen(at, ending="Z") for at in range(4)], deploymentStart=["2021-05-01T10:00:00Z"] * 4)
    assert dataset(package, unit="hours").scale.label == "time of day in UTC"


def test_where_only_some_have_an_offset_that_one_is_recommended():
    package = camtrap(
        [seen(at, FOX if at < 8 else BADGER, ending="Z") for at in range(16)],
        deploymentStart=[START, *["2021-05-01T10:00:00Z"] * 3],
    )
    assert doubts(package, unit="hours")["cells"] == {"zone": "UTC+02:00"}
