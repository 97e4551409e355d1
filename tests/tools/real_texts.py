"""Writes the docstrings, changelogs and commit messages of git clones as one file each, for the conservation test.

Usage: real_texts.py OUTPUT CLONE...
"""

import re
import subprocess
import sys
import textwrap
from pathlib import Path

COMMITS = 3000


def git(clone, *arguments):
    return subprocess.run(["git", "-C", clone, *arguments], check=True, capture_output=True).stdout.decode(errors="replace")


def comments(source, marker):
    """The runs of lines that start with `marker`, without it."""
    for run in re.findall(rf"(?:^[ \t]*{marker}.*\n){{2,}}", source, re.M):
        yield re.sub(rf"^[ \t]*{marker} ?", "", run, flags=re.M)


def texts_in(path):
    source = path.read_text(errors="replace")
    if path.suffix in (".ex", ".py"):
        return (textwrap.dedent(text) for text in re.findall(r'"""(.*?)"""', source, re.S))
    marker = {".go": "//", ".rs": "//[/!]", ".sh": "#", ".zsh": "#"}.get(path.suffix)
    if marker:
        return comments(source, marker)
    return [source] if path.name.upper().startswith("CHANGELOG") else []


output = Path(sys.argv[1])
for clone in map(Path, sys.argv[2:]):
    paths = (clone / name for name in git(clone, "ls-files", "-z").split("\0"))
    texts = [text for path in paths if path.is_file() for text in texts_in(path)]
    texts += git(clone, "log", "-z", f"-{COMMITS}", "--format=%B").split("\0")
    (output / clone.name).mkdir(parents=True, exist_ok=True)
    for number, text in enumerate(text for text in texts if text.strip()):
        (output / clone.name / f"{number}.md").write_text(text)
