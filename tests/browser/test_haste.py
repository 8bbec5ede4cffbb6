"""A busy user: no Enter, no waiting, double clicks, wrong files and a second tab. Nothing is lost."""

import re
from functools import cache

from playwright.sync_api import expect

from circruns import saved_study
from tests.browser.driver import (
    card,
    choose,
    choose_card,
    click,
    confirm,
    csv_file,
    download,
    export,
    new_tab,
    open_more,
    reload,
    settle,
    upload,
    verdict,
    wait_for_page,
)
from tests.reference import DATA, STUDIES
from tests.ui import driving

RECORDS, STATIONS = STUDIES / "detections.csv", STUDIES / "stations.csv"
PICTURE = b"\x89PNG\r\n\x1a\n" + bytes(range(256))


def saved(page):
    return saved_study.opened(download(page, "Save study"))


def cell(page, row, column):
    """By the row's number in the file, and the column's place among those shown."""
    head = page.locator("th", has_text=re.compile(f"^{row}$"))
    return page.locator(".own tbody tr").filter(has=head).locator("td").nth(column)


def select(page, label):
    return page.get_by_role("combobox", name=label, exact=True)


def notes(page):
    return page.locator(".st-key-notes")


def undo(page, action):
    page.get_by_role("button", name=f"Undo {action}").click()
    settle(page)


def by_habitat(page):
    upload(page, [STATIONS, RECORDS])
    choose(page, "What tells the groups apart?", "habitat")
    expect(select(page, "First sample")).to_have_value("forest (9)")
    return page


@cache
def study_of_three_results():
    """Made without the browser, which is quicker."""
    app = driving.confirmed(driving.uploaded("three_groups.csv"))
    for side, name in (("second", "sham"), ("first", "shifted")):
        driving.confirmed(driving.choose(driving.press(app, "change"), side, name))
    return saved_study.saved(driving.work_of(app))


def three_results(page):
    upload(page, {"name": "s.circruns", "mimeType": "application/zip", "buffer": study_of_three_results()})
    expect(page.get_by_role("button", name="3 results")).to_be_visible()
    return page


def test_typing_goes_on_in_the_next_cell_while_the_page_redraws(visit):
    page = visit()
    upload(page, DATA / "typo.csv")
    for row, text in ((4, "30"), (2, "144"), (3, "25")):
        cell(page, row, 1).locator("span").first.click()
        page.keyboard.type(text, delay=350)
    assert saved(page).recipe.edit == ("4:bearing=30", "2:bearing=144", "3:bearing=25")
    undo(page, "the edit in row 3")
    expect(cell(page, 3, 1)).to_have_text("20")
    expect(cell(page, 2, 1)).to_contain_text("144")


def test_typing_goes_on_though_the_last_cell_raises_a_question(visit):
    page = visit()
    upload(page, DATA / "three_groups.csv")
    click(page, "Data")
    cell(page, 2, 1).click()
    page.keyboard.type("3A0")
    cell(page, 3, 1).click()
    page.keyboard.type("1")
    page.get_by_text("Is this your study?").wait_for()
    settle(page)
    page.keyboard.type("44\n")
    assert saved(page).recipe.edit == ("2:bearing=3A0", "3:bearing=144")


def test_a_download_holds_what_was_typed_a_moment_before(visit):
    page = visit()
    export(page, "Figure")
    click(page, "SVG")
    click(page, "Labels and title")
    typed = {
        "Label of control": "Homers",
        "Label of experimental": "Strays",
        "Title": "At noon",
        "Panel letter": "Q",
    }
    for label, text in typed.items():
        page.get_by_label(label).click()
        page.keyboard.type(text, delay=40)
    figure = download(page, "Figure (SVG)").decode()
    assert [text for text in typed.values() if f">{text}" not in figure] == []


def test_each_click_gives_one_file_whatever_is_clicked_next(visit):
    page, names = visit(), []

    def note(started):
        names.append(started.suggested_filename.rpartition(".")[2])

    page.on("download", note)
    page.get_by_role("button", name="Save study").dblclick()
    page.get_by_text("Each sample", exact=True).click()
    settle(page)
    export(page, "Text")
    for label in ("References (BibTeX)", "References (RIS)"):
        page.get_by_role("button", name=label).click()
    while len(names) < 3:
        page.wait_for_event("download")
    page.keyboard.press("Escape")
    settle(page)
    page.remove_listener("download", note)
    assert sorted(names) == ["bib", "circruns", "ris"]


def test_two_boxes_are_filled_without_waiting_for_the_first(visit):
    rows = [f"{'ab'[n % 2]},2020-06-{n + 1:02} {n * 5 % 24:02}:30,{n + 10}" for n in range(28)]
    page = visit()
    upload(page, csv_file("d.csv", "\n".join(["group,time,mass", *rows])))
    open_more(page, "Sun")
    for label, text in (
        ("Latitude (south is negative)", "52.25"),
        ("Longitude (west is negative)", "-7.125"),
    ):
        select(page, label).click()
        page.keyboard.type(f"{text}\n", delay=200)
    settle(page)
    click(page, "Rows and groups")
    choose(page, "Filter the rows by", "mass")
    page.keyboard.press("Escape")
    page.get_by_label("mass: from").click()
    page.keyboard.type("12")
    page.keyboard.press("Tab")
    page.keyboard.type("35.125", delay=200)
    recipe = saved(page).recipe
    assert (recipe.sun, recipe.where) == (("52.25", "-7.125"), ("mass>=12", "mass<=35.125"))


def test_a_choice_and_a_quick_confirmation_do_not_bring_back_the_old_unit(visit):
    rows = [f"{'ab'[n % 2]},{n * 37 % 360},{n * 5 % 24}:30" for n in range(20)]
    page = visit()
    upload(page, csv_file("d.csv", "\n".join(["group,bearing,time", *rows])))
    if verdict(page).count():
        click(page, "Change")
    choose_card(page, "What was measured?", "bearing")
    card(page, "What was measured?", "time").click()
    page.get_by_role("button", name="Show the result").click()
    recipe = saved(page).recipe
    assert (recipe.values, recipe.unit in ("hours", None)) == ("time", True)


def test_the_answers_go_with_the_corrected_table_that_came_with_the_records(visit, tmp_path):
    (tmp_path / "stations_v2.csv").write_text(STATIONS.read_text().replace("S4,forest", "S4,pasture"))
    page = by_habitat(visit())
    confirm(page)
    upload(page, [tmp_path / "stations_v2.csv", RECORDS])
    click(page, "Keep my answers")
    expect(page.locator(".samples")).to_contain_text(re.compile(r"forest\s*8.*pasture\s*10", re.DOTALL))
    work = saved(page)
    assert (list(work.files), work.recipe.join) == (["detections.csv", "stations_v2.csv"], "stations_v2.csv")


def test_keeping_the_answers_keeps_the_new_copys_edits_and_brings_no_results(visit, tmp_path):
    (tmp_path / "copy.csv").write_text((DATA / "three_groups.csv").read_text().replace("340", "34O"))
    page = three_results(visit())
    upload(page, tmp_path / "copy.csv")
    cell(page, 2, 1).locator("span").click()
    page.keyboard.type("340")
    click(page, "Keep my answers")
    work = saved(page)
    assert work.recipe.edit == ("2:bearing=340",)
    assert [kept.samples for kept in work.kept] == [("shifted", "sham")]


def test_a_joined_cell_is_mended_in_its_own_table(visit):
    page = by_habitat(visit())
    cell(page, 6, 0).click()  # the record of S4, which is row 8 of the stations
    page.keyboard.type("pasture\n")
    expect(select(page, "First sample")).to_have_value("forest (8)")
    expect(cell(page, 6, 0)).to_contain_text("was forest for this station")
    assert saved(page).recipe.edit == ("stations.csv!8:habitat=pasture",)
    click(page, "Restore")
    expect(select(page, "First sample")).to_have_value("forest (9)")


def test_a_picture_as_a_further_table_changes_nothing(visit):
    page = by_habitat(visit())
    confirm(page)
    open_more(page, "Files")
    before = saved(page)
    assert (list(before.others), len(before.kept)) == (["stations.csv"], 1)
    for uploader, name in (("More rows", "map.png"), ("A second table", "site.png")):
        picture = {"name": name, "mimeType": "image/png", "buffer": PICTURE}
        page.get_by_role("region", name=uploader).locator("input[type=file]").set_input_files(picture)
        expect(notes(page)).to_contain_text(f"Nothing was changed. “{name}” was not read.")
        settle(page)
    assert saved(page) == before


def test_a_sixth_file_leaves_the_first_ones_work(visit):
    page = three_results(visit())
    for name in "abcde":
        upload(page, csv_file(f"{name}.csv", (DATA / "wide.csv").read_text()))
    undo(page, "opening “e.csv”")
    expect(select(page, "Your data")).to_have_value("d.csv")
    choose(page, "Your data", "three_groups.csv")
    assert len(saved(page).kept) == 3


def test_a_double_click_removes_one_result_and_undo_brings_it_back(visit):
    page = three_results(visit())
    for pause in (0, 300):
        click(page, "3 results")
        page.get_by_role("button", name="Remove").first.hover()
        for count in (1, 2):
            page.mouse.down(click_count=count)
            page.mouse.up(click_count=count)
            page.wait_for_timeout(pause)
        settle(page)
        expect(page.get_by_role("button", name="2 results")).to_be_visible()
        page.keyboard.press("Escape")
        undo(page, "removing a result")
        expect(page.get_by_role("button", name="3 results")).to_be_visible()


def test_undoing_all_answers_keeps_the_join_and_can_be_undone(visit):
    page = by_habitat(visit())
    open_more(page, "Test")
    click(page, "1%")
    click(page, "Undo all my answers")
    recipe = saved(page).recipe
    assert (recipe.join, recipe.level) == ("stations.csv", 0.05)
    undo(page, "clearing your answers")
    assert saved(page).recipe.level == 0.01


def test_a_second_tab_has_its_own_view_and_file_and_tells_of_the_firsts_edit(context, server):
    def open_tab():
        page = new_tab(context)
        page.goto(server.url)
        wait_for_page(page)
        return page

    first = open_tab()
    upload(first, STUDIES / "five_rounded.csv")
    open_more(first, "Design")
    choose(first, "Round all values", "To 45°")
    confirm(first)
    shown = first.locator(".st-key-verdict").inner_text()

    second = open_tab()
    click(second, "Change")
    choose(second, "Second sample", "site A")
    expect(notes(second)).to_contain_text("the rounding")
    confirm(second)
    click(second, "Paste")
    expect(first.get_by_role("button", name="2 results")).to_be_visible()
    reload(first)
    assert first.locator(".st-key-verdict").inner_text() == shown
    expect(notes(first)).to_have_count(0)

    click(second, "Back")
    click(first, "Data")
    cell(first, 2, 1).click()
    first.keyboard.type("50\n")
    expect(notes(second)).to_contain_text("Another tab changed a cell.")
    expect(second.locator(".st-key-subject")).to_contain_text("1 edit")
    assert [saved(page).recipe.round for page in (first, second)] == ["45", None]

    upload(second, DATA / "wide.csv")
    for page, name in ((first, "five_rounded.csv"), (second, "wide.csv")):
        reload(page)
        expect(select(page, "Your data")).to_have_value(name)


def test_quick_clicks_on_the_beads_buttons_all_count(visit):
    page = visit("learn")
    for number in (1, 2, 3, 8, 9):
        page.locator(".st-key-bead_buttons").get_by_text(str(number), exact=True).click()
        page.wait_for_timeout(120)
    expect(page).to_have_url(re.compile("ring=oooooooooooobb"))
