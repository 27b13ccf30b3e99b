"""Speed of the analysers and the sentence splitter on a two-column TSV, in processor time.

Usage: python tests/benchmarks/analysers.py MEMORY.tsv SOURCE_LANGUAGE TARGET_LANGUAGE
"""

import sys
from pathlib import Path
from time import process_time

from tmstudio.text.analysers import analyser_for
from tmstudio.text.segmentation import split_sentences


def report(name, job, texts, unit):
    start = process_time()
    count = sum(len(job(text)) for text in texts)
    seconds = process_time() - start
    print(f"{name}: {count:,} {unit} in {seconds:.2f} s, {count / seconds:,.0f} a second")


def measure(language, texts):
    analyser = analyser_for(language)
    report(f"{language} words", analyser.words, texts, "tokens")
    report(f"{language} analyse", analyser.analyse, texts, "tokens")
    whole = " ".join(texts)
    report(f"{language} split", lambda text: split_sentences(text, language), [whole], "sentences")


if __name__ == "__main__":
    path, *languages = sys.argv[1:]
    rows = [line.split("\t") for line in Path(path).read_text("utf-8").split("\n") if line]
    for column, language in enumerate(languages):
        measure(language, [row[column] for row in rows])
