"""A large English-French memory: importing, learning, opening, matching, drafting, confirming.

python -m tests.benchmarks.scale STEP MEMORY SENTENCES [FILE]

SENTENCES is a TSV of pairs that the memory lacks. The steps, each in a process of its own:

import FILE   in the window, while a person moves through SENTENCES
learn         likewise
document      add SENTENCES as a document, which `import` does too and `open` needs
open          from starting Python to the first matches, and to the first drafts
match         against a RapidFuzz scan of word codes, and against scoring every example
use           concordance, the corpus pane's search, drafts and confirming

Only what a step needs is imported, because `open` times the imports.
"""

import os
import resource
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

STARTED = time.perf_counter()
QUERIES, SCANNED, DRAFTED, CONFIRMED = 300, 20, 100, 40
SEARCHES = "the", "e", "of the", "de la", "dialog", "click the icon", "tableau", "paragr", "zzyzx"
SECONDS_BETWEEN_MOVES, SECONDS_BETWEEN_BEATS = 2, 0.005


def spread(seconds):
    ordered = sorted(1000 * value for value in seconds)
    at = {share: ordered[len(ordered) * share // 100] for share in (50, 95, 99)}
    return (
        f"mean {sum(ordered) / len(ordered):.1f}, median {at[50]:.1f}, 95% {at[95]:.1f}, "
        f"99% {at[99]:.1f}, most {ordered[-1]:.0f} ms of {len(ordered)}"
    )


def timed(title, work, items):
    """Prints the times, and returns the results and the mean processor time."""
    results, wall, processor = [], [], []
    for item in items:
        start = time.perf_counter(), time.thread_time()
        results.append(work(item))
        wall.append(time.perf_counter() - start[0])
        processor.append(time.thread_time() - start[1])
    print(f"{title}\n  wall: {spread(wall)}\n  processor: {spread(processor)}")
    return results, sum(processor) / len(processor)


def wait(until):
    """Runs the event loop, and returns how late it was for each beat of a timer."""
    from PySide6.QtCore import QEventLoop, Qt, QTimer

    loop, beats = QEventLoop(), [time.perf_counter()]
    timer = QTimer(
        interval=round(1000 * SECONDS_BETWEEN_BEATS), timerType=Qt.TimerType.PreciseTimer
    )
    timer.timeout.connect(lambda: (beats.append(time.perf_counter()), until() and loop.quit()))
    timer.start()
    loop.exec()
    timer.stop()
    return [max(0, beats[n] - beats[n - 1] - SECONDS_BETWEEN_BEATS) for n in range(1, len(beats))]


def watch(window, task=None):
    """Move through the document until the task, or the learning that is due, has ended."""
    pane, project = window.workspace.translate, window.workspace.project
    wait(lambda: pane.document)
    start, stages, ended, pauses, waits = time.perf_counter(), {}, [], [], []
    project.tasks.progressed.connect(lambda stage, _: stages.setdefault(stage, time.perf_counter()))
    project.tasks.failed.connect(print)
    project.tasks.ended.connect(lambda: ended.append(time.perf_counter()))
    project.tasks.start("Importing", task, print) if task else project.learn()
    while not ended:
        pane.go_to((pane.grid.row + 1) % len(pane.segments))
        moved = time.perf_counter()
        due = moved + SECONDS_BETWEEN_MOVES
        pauses += wait(lambda: pane.assistant.list.items or project.worker.idle)
        waits.append(time.perf_counter() - moved)
        pauses += wait(lambda due=due: ended or time.perf_counter() > due)
    window.close()
    child = resource.getrusage(resource.RUSAGE_CHILDREN)
    print(*(f"{stage} from {when - start:.0f} s" for stage, when in stages.items()), sep="; ")
    print(
        f"{ended[0] - start:.0f} s, {child.ru_utime + child.ru_stime:.0f} s of processor, "
        f"{child.ru_maxrss // 1024} MB\npauses: {spread(pauses)}\nmatches: {spread(waits)}"
    )


def add_document(memory, sources):
    from tmstudio.workbench.documents.files import open_document

    document = memory.path.with_suffix(".txt")
    document.write_text("\n\n".join(sources), "utf-8")
    return open_document(memory, document)


def import_(path, pairs, file):
    from tmstudio.formats.memories import ReadOptions
    from tmstudio.ui.application import open_window
    from tmstudio.workbench.memory.exchange import create_memory, import_chosen
    from tmstudio.workbench.tasks import Task

    with create_memory(path, "en", "fr") as memory:
        add_document(memory, pairs)
    window = open_window(path)
    wait(lambda: window.workspace.project.idle)
    watch(window, Task(import_chosen, path, {Path(file): ReadOptions("en", "fr")}))


def learn(path, pairs):
    from tmstudio.ui.application import open_window

    watch(open_window(path))


def document(path, pairs):
    from tmstudio.store.memory import Memory

    with Memory(path) as memory:
        add_document(memory, pairs)


def open_(path, pairs):
    def reached(what):
        wall = time.perf_counter() - STARTED
        print(f"{what}: {wall:.2f} s, {time.process_time():.2f} s of processor")

    from tmstudio.ui.application import open_window
    from tmstudio.workbench.compiling.ahead import compiling_ahead

    reached("imports")
    window = open_window(path)
    workspace, suggestions = window.workspace, window.workspace.translate.assistant.list
    reached("window")
    awaited = {
        "document": lambda: workspace.translate.document,
        "examples": lambda: len(workspace.corpus.table.ids),
        "matches": lambda: suggestions.items,
        "drafts": lambda: any(each.draft.engine != "match" for each in suggestions.items),
    }

    def has_all():
        for what in [what for what, is_shown in awaited.items() if is_shown()]:
            reached(what)
            del awaited[what]
        return not awaited

    with compiling_ahead():
        print(f"pauses: {spread(wait(has_all))}")
    window.close()


def match(path, pairs):
    import numpy as np
    from numba import njit
    from rapidfuzz import process
    from rapidfuzz.distance import Levenshtein

    from tmstudio.search import fuzzy
    from tmstudio.search.edit_score import _distance
    from tmstudio.store.memory import Memory
    from tmstudio.workbench.memory.matching import Matcher

    matcher, sources = Matcher(Memory(path)), list(pairs)[:QUERIES]
    timed("loading and first match", matcher.find, ["Click the icon."])
    found, _ = timed("top five", matcher.find, sources)
    print(f"{sum(map(bool, found))} of {len(sources)} sentences have a match")
    _, ours = timed("top five, of the scanned sentences", matcher.find, sources[:SCANNED])

    index = matcher._index
    keys, offsets = index._keys.values, index._keys.offsets
    text = (keys + 0x10000).astype("<u4").tobytes().decode("utf-32-le")
    rows = [text[offsets[row] : offsets[row + 1]] for row in range(len(index.roster))]

    def coded(source):
        forms = [fuzzy._form(word) for word in index._words(source)]
        codes = [index._key_codes.code(fuzzy._key(form)) for form in forms]
        return np.array(codes, np.int32), np.array([*map(index._form_codes.code, forms)], np.int32)

    def scan(source):
        query = "".join(chr(code + 0x10000) for code in coded(source)[0])
        scorer = Levenshtein.normalized_similarity
        return process.extract(query, rows, scorer=scorer, limit=5, score_cutoff=0.5)

    @njit
    def distances(codes, forms, keys, all_forms, offsets):
        found, line = np.empty(len(offsets) - 1, np.int64), np.empty(len(codes) + 1, np.int32)
        for row in range(len(found)):
            own = slice(offsets[row], offsets[row + 1])
            found[row] = _distance(codes, forms, keys[own], all_forms[own], line)
        return found

    def score_all(source):
        codes, forms = coded(source)
        longer = np.maximum(index._weights.values, fuzzy._weights(codes).sum())
        kept = longer - distances(codes, forms, keys, index._forms.values, offsets)
        scores = (100 * kept // longer)[index.roster.alive]
        return np.sort(scores[scores >= 50])[::-1][:5].tolist()

    _, theirs = timed("RapidFuzz scan", scan, sources[:SCANNED])
    print(f"{theirs / ours:.0f} times as fast as the scan")
    same = [score_all(sources[n]) == [each.score for each in found[n]] for n in range(SCANNED)]
    print(f"{sum(same)} of {len(same)} have the scores of scoring every example")


def use(path, pairs):
    from tests.workbench.drafting import confirm, drafts_of, retract
    from tmstudio.store.memory import Memory
    from tmstudio.workbench.drafting.drafter import Drafter
    from tmstudio.workbench.memory.concordance import Concordance, search_examples

    memory = Memory(path)
    drafter, concordance, sources = Drafter.of(memory), Concordance(memory), list(pairs)

    def look_up(query):
        found, corpus = concordance.find(query), drafter.learned.knowledge.corpus
        return concordance.hits(found, corpus, slice(30)), concordance.translations(found, corpus)

    def search(text):
        return search_examples(memory, concordance, text, None, "id")

    timed("loading and first draft", partial(drafts_of, drafter), ["Click the icon."])
    timed("draft", partial(drafts_of, drafter), sources[:DRAFTED])
    timed("loading and first concordance", look_up, ["first"])
    timed("concordance", look_up, SEARCHES * 3)
    timed("the corpus pane's search", search, ("", *SEARCHES))

    segments = memory.documents.segments(memory.documents.all()[0].id)
    segments = [segment for segment in segments if segment.source.plain in pairs][-2 * CONFIRMED :]

    def store(segment):
        confirm(memory, segment, pairs[segment.source.plain])

    def store_and_learn(segment):
        store(segment)
        return drafter.matcher.find(segment.source), drafter.learned.rules

    timed("confirm, with links and rules learned from it", store_and_learn, segments[:CONFIRMED])
    timed("confirm", store, segments[CONFIRMED:])
    for segment in segments:
        retract(memory, segment)


def main(step, memory, sentences, *files):
    from tmstudio.cli import collect_seldom

    collect_seldom()
    steps = import_, learn, document, open_, match, use
    lines = Path(sentences).read_text("utf-8").splitlines()
    pairs = dict(line.split("\t")[:2] for line in lines)
    with tempfile.TemporaryDirectory() as settings:
        os.environ.update(QT_QPA_PLATFORM="offscreen", XDG_CONFIG_HOME=settings)
        {each.__name__.rstrip("_"): each for each in steps}[step](Path(memory), pairs, *files)
    print(f"this process: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024} MB")


if __name__ == "__main__":
    main(*sys.argv[1:])
