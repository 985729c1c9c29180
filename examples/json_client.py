#!/usr/bin/env python3
"""Plays a built Fate story through its JSON protocol, which docs/player.md describes.

    python3 examples/json_client.py ./story --seed 1
    python3 examples/json_client.py fatec run story.fate --

An engine would keep `Story`, and replace `play` with its own display and input.
"""

from __future__ import annotations

import json
import subprocess
import sys
from typing import Any

Message = dict[str, Any]

MARKDOWN = {"bold": "**", "italic": "*"}


class Story:
    """A story that runs in a process of its own."""

    def __init__(self, command: list[str]) -> None:
        self._process = subprocess.Popen(
            [*command, "--json"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8"
        )

    def receive(self) -> Message | None:
        """The next message, or None once the story has stopped."""
        assert self._process.stdout
        line = self._process.stdout.readline()
        return json.loads(line) if line else None

    def send(self, **request: Any) -> None:
        assert self._process.stdin
        print(json.dumps(request), file=self._process.stdin, flush=True)

    def close(self) -> int:
        """Ends the story's input, and returns its exit status."""
        self._process.communicate()
        return self._process.returncode


def markdown(content: list[str | Message]) -> str:
    """A text with its effects as Markdown. Effects that Markdown lacks are left out."""
    parts = []
    for part in content:
        if isinstance(part, str):
            parts.append(part)
        else:
            fence = MARKDOWN.get(part["effect"], "")
            parts.append(fence + markdown(part["content"]) + fence)
    return "".join(parts)


def say(text: str) -> None:
    """Prints a story's text without the control characters that a terminal would obey."""
    print("".join(c for c in text if c == "\n" or not (c < " " or "\x7f" <= c <= "\x9f")))


def show(message: Message) -> None:
    kind = message["type"]
    if kind in ("text", "assertion"):
        say(markdown(message["content"]))
    elif kind == "choice":
        for option in message["options"]:
            label = f"<{option['event']}>" if "event" in option else markdown(option["content"])
            say(f"{option['number']}) {label}")
    elif kind == "prompt":
        say(f"{markdown(message['content'])} [{message['kind']}]")
    elif kind == "command":
        say(f"{message['name']}{message['args']}")
    elif kind == "refused":
        say(f"Refused: {message['message']}")


def play(story: Story) -> None:
    is_choosing = False
    while message := story.receive():
        show(message)
        if message["type"] in ("choice", "prompt"):
            is_choosing = message["type"] == "choice"
        elif message["type"] != "refused":
            continue
        try:
            line = input()
        except EOFError:
            return
        if is_choosing and line == "undo":
            story.send(undo=True)
        elif is_choosing:
            story.send(choose=int(line) if line.isdecimal() else 0)
        else:
            story.send(answer=line)


def main() -> int:
    if len(sys.argv) < 2:
        print(__doc__, file=sys.stderr)
        return 2
    try:
        story = Story(sys.argv[1:])
    except OSError as error:
        print(f"cannot start the story: {error}", file=sys.stderr)
        return 1
    try:
        play(story)
    except KeyboardInterrupt:
        return 130
    return story.close()


if __name__ == "__main__":
    sys.exit(main())
