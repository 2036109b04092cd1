"""The real telephone speech of WUW Corpus II, split by caller.

As a command, it writes the training callers' sentences as pairs for `radiolog adapt --clean`.
"""

import argparse
import csv
import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from radiolog.audio.decoding import read_samples
from radiolog.audio.pcm import SAMPLE_RATE, to_flac

# Each caller had to use these, and a model that hears them so often learns to guess them.
GIVEN_WORD = re.compile(r"(wild ?fire|think ?engine|operator|onw[oa]rd|voyager)\w*[.,?!]*", re.I)
MOST_ALIKE = 12  # Many callers read out the example that they were given.


@dataclass(frozen=True)
class Recording:
    path: Path
    text: str
    caller: int
    given_word_s: tuple[float, float]

    @property
    def is_held_out(self):
        return self.caller % 7 == 0


def recordings(corpus, kind):
    """`kind` is sentences or words."""
    with (corpus / "metadata.csv").open(encoding="utf-8") as file:
        return [
            Recording(
                corpus / row["file_name"],
                row["transcription"],
                int(row["caller"]),
                (float(row["keyword_start_s"]), float(row["keyword_end_s"])),
            )
            for row in csv.DictReader(file)
            if row["file_name"].startswith(kind)
        ]


def without_given_word(recording):
    """Its sound and words, or None if the word cannot be cut out."""
    start, end = (round(s * SAMPLE_RATE) for s in recording.given_word_s)
    text = " ".join(GIVEN_WORD.sub("", recording.text).split()).strip(" ,-")
    if len(GIVEN_WORD.findall(recording.text)) != (end > 0) or not re.search(r"\w", text):
        return None
    samples = read_samples(recording.path)
    before, after = samples[:start], samples[end:]
    if end and GIVEN_WORD.match(recording.text):
        before = before[:0]
    if end and GIVEN_WORD.sub("#", recording.text).strip().endswith("#"):
        after = after[:0]
    return np.concatenate([before, after]), text


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("pairs", type=Path)
    args = parser.parse_args()
    args.pairs.mkdir(parents=True)
    seen = Counter()
    for recording in recordings(args.corpus, "sentences"):
        if not recording.is_held_out and (pair := without_given_word(recording)):
            samples, text = pair
            likeness = "invoke" if "personal assistant" in text.lower() else text.lower()
            seen[likeness] += 1
            if seen[likeness] <= MOST_ALIKE and len(samples) > SAMPLE_RATE // 4:
                (args.pairs / f"{recording.path.stem}.flac").write_bytes(to_flac(samples))
                (args.pairs / f"{recording.path.stem}.txt").write_text(f"{text}\n", "utf-8")


if __name__ == "__main__":
    main()
