import shutil
from dataclasses import replace

import pytest

from tests.systems import link
from tmstudio import windows
from tmstudio.errors import InputError, UserError
from tmstudio.formats.memories import ReadOptions, read_examples
from tmstudio.text.example import Example
from tmstudio.text.markup.tagged import TaggedText
from tmstudio.text.paragraphs import context_of
from tmstudio.text.segment import State
from tmstudio.workbench.documents.confirming import confirmation, store_confirmed
from tmstudio.workbench.documents.files import open_document
from tmstudio.workbench.documents.jobs import folder as folders
from tmstudio.workbench.documents.jobs.delivering import deliver, write_folder
from tmstudio.workbench.documents.jobs.exporting import export_job
from tmstudio.workbench.documents.jobs.keeping import add_job, list_jobs, remove_job
from tmstudio.workbench.documents.jobs.reading import read_job

FILES = {
    "10.txt": "Dix.",
    "2.txt": "Deux. Bonjour.",
    "web/INDEX.HTML": "<p>Bonjour.</p>",
    "web/logo.png": "picture",
    "web/empty.md": "",
    ".git/notes.txt": "Caché.",
    "~$2.docx": "lock",
}


@pytest.fixture
def folder(tmp_path):
    for name, text in FILES.items():
        (path := tmp_path / "client" / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, "utf-8")
    return tmp_path / "client"


def opened(memory, folder, revises=0):
    add_job(memory, read_job(memory, folder), revises)
    return list_jobs(memory)[0]


def segments(memory, job):
    return [s for document in job.documents for s in memory.documents.segments(document.id)]


def confirm(memory, job, row, text):
    rows = segments(memory, job)
    rows[row] = replace(rows[row], target=TaggedText(text))
    context = context_of(rows, row)._replace(author="A. T.")
    store_confirmed(memory, [(confirmation(rows, row, ())[row], context)])


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_text("utf-8") for path in files}


def test_a_folder_is_listed_in_order_and_delivered_in_its_shape(memory, folder, tmp_path):
    (folder / "broken.docx").write_text("no zip")
    job = opened(memory, folder)
    assert [each.name for each in job.documents] == ["2.txt", "10.txt", "web/INDEX.HTML"]
    assert job.others == ("web/empty.md", "web/logo.png")
    assert job.unreadable == (("broken.docx", "is not a Word document, whatever its name says"),)
    confirm(memory, job, 3, "こんにちは。")
    [fault] = deliver(memory, job, tmp_path / "out")
    assert str(fault).startswith("broken.docx: is not a Word")
    kept = {name: text for name, text in FILES.items() if name[0] not in ".~"}
    assert contents(tmp_path / "out") == kept | {"web/INDEX.HTML": "<p>こんにちは。</p>"}


def test_a_context_ends_with_its_document(memory, folder):
    context = context_of(segments(memory, opened(memory, folder)), 1)
    assert (context.before, context.after) == ("Deux.", "")


@pytest.mark.parametrize("elsewhere", [False, True])
def test_confirmed_work_carries_over_to_a_changed_job(memory, folder, tmp_path, elsewhere):
    job = opened(memory, folder)
    confirm(memory, job, 0, "二。")
    confirm(memory, job, 2, "十。")
    confirm(memory, job, 3, "こんにちは。")
    if elsewhere:
        folder = shutil.copytree(folder, tmp_path / "second")
    (folder / "2.txt").write_text("Nouveau. Deux.")
    (folder / "10.txt").rename(folder / "11.txt")
    (folder / "11.txt").write_text("Dix. Onze.")
    job = opened(memory, folder, job.id * elsewhere)
    assert list_jobs(memory) == [job]
    assert [(s.source.plain, s.state) for s in segments(memory, job)] == [
        ("Nouveau.", State.NEW),
        ("Deux.", State.CONFIRMED),
        ("Dix.", State.CONFIRMED),
        ("Onze.", State.NEW),
        ("Bonjour.", State.CONFIRMED),
    ]


def test_work_on_a_file_that_goes_missing_is_kept_and_comes_back(memory, folder, tmp_path):
    confirm(memory, opened(memory, folder), 2, "十。")
    (folder / "10.txt").rename(tmp_path / "away")
    job, lone = opened(memory, folder), list_jobs(memory)[1]
    assert (len(job.documents), lone.id, segments(memory, lone)[0].target.plain) == (2, 0, "十。")
    (tmp_path / "away").rename(folder / "10.txt")
    job = opened(memory, folder)
    assert (list_jobs(memory), segments(memory, job)[2].target.plain) == ([job], "十。")
    remove_job(memory, job)
    assert (list_jobs(memory), memory.jobs.all(), len(memory.examples)) == ([], [], 1)


def test_a_file_opened_alone_stays_in_its_job(memory, folder):
    job = opened(memory, folder)
    (folder / "web/INDEX.HTML").write_text("<p>Salut.</p>")
    document = open_document(memory, folder / "web/INDEX.HTML")
    assert (document.job, document.name) == (job.id, "web/INDEX.HTML")
    assert len(opened(memory, folder / "web").documents) == 1
    assert [len(each.documents) for each in list_jobs(memory)] == [1, 3]


def test_a_delivery_never_touches_the_originals(memory, folder, tmp_path):
    job = opened(memory, folder)
    for out in (folder, folder / "web/new", memory.path):
        with pytest.raises(InputError):
            deliver(memory, job, out)
    assert contents(folder) == FILES


def test_a_delivery_follows_no_link_back_to_the_originals(memory, folder, tmp_path):
    (tmp_path / "out").mkdir()
    link(tmp_path / "out/web", folder / "web")
    with pytest.raises(InputError):
        deliver(memory, opened(memory, folder), tmp_path / "out")
    assert contents(folder) == FILES
    assert not (tmp_path / "out/2.txt").exists()


def test_names_that_the_disk_cannot_hold_are_reported_and_the_rest_delivered(
    memory, folder, tmp_path, monkeypatch
):
    monkeypatch.setattr(windows, "IS_WINDOWS", True)
    files = {"a.txt": b"first", "A.txt": b"second", "nul/b.txt": b"", "why?.txt": b"", "c.txt": b""}
    faults = write_folder(memory, folder, files, (), out := tmp_path / "out")
    causes = {fault.file: fault.cause for fault in faults}
    assert "device" in causes.pop("nul/b.txt") and "'?'" in causes.pop("why?.txt")
    if (out / "C.txt").exists():
        assert "would replace a.txt" in causes.pop("A.txt")
    assert (causes, (out / "a.txt").read_bytes()) == ({}, b"first")
    assert len([*out.iterdir()]) == len(files) - len(faults)


def test_a_memory_from_elsewhere_can_neither_steal_nor_plant_files(memory, folder, tmp_path):
    job = opened(memory, folder)
    (tmp_path / "secret").write_text("key")
    [fault] = deliver(
        memory, replace(job, path=str(folder / "web"), others=("logo.png",)), tmp_path / "a"
    )
    assert "is not copied" in fault.cause
    planted = replace(job.documents[0], name="../planted.txt")
    for bad in (replace(job, others=("../secret",)), replace(job, documents=(planted,))):
        with pytest.raises(InputError, match="leads out of"):
            deliver(memory, bad, tmp_path / "b")
    assert not (tmp_path / "b").exists()


def test_links_out_of_the_folder_are_refused(memory, folder):
    link(folder / "loop", folder)
    link(folder / "stolen.txt", memory.path)
    assert [each.file.name for each in read_job(memory, folder).unreadable] == [
        "loop",
        "stolen.txt",
    ]


def test_a_folder_past_the_limit_is_refused(memory, folder, monkeypatch):
    monkeypatch.setattr(folders, "MAX_FILES", 4)
    with pytest.raises(InputError, match="limit of 4 files"):
        read_job(memory, folder)


def test_the_tmx_of_a_job_holds_nothing_else(memory, folder, tmp_path):
    job, out = opened(memory, folder), tmp_path / "job.tmx"
    with pytest.raises(UserError, match="no confirmed segment"):
        export_job(memory, job, out)
    for source, target in (("Secret.", "秘密。"), ("Deux.", "二。")):
        example = Example.of(TaggedText(source), TaggedText(target))
        elsewhere = context_of(segments(memory, job), 2)._replace(document="rival.docx")
        memory.examples.add_all([replace(example, contexts=(elsewhere,))])
    confirm(memory, job, 0, "二。")
    assert export_job(memory, job, out) == 1
    [example] = read_examples(out, ReadOptions("fr", "ja"))
    assert (example.strings, example.latest.author) == (("Deux.", "二。"), "A. T.")
    assert "rival" not in out.read_text("utf-8")
