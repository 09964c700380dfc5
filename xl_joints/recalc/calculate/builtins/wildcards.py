"""Matches text against a pattern with *, ? and ~, as Excel's searches do."""

import re
from functools import lru_cache


def has_wildcards(text: str) -> bool:
    return "*" in text or "?" in text or "~" in text


@lru_cache(maxsize=256)
def wildcard_pattern(text: str) -> re.Pattern[str]:
    segments = [""]
    for token in re.findall(r"~.|[^~]", text, re.S):
        if token == "*":
            segments.append("")
        else:
            segments[-1] += "." if token == "?" else re.escape(token[-1])
    # Atomic groups keep a pattern with many stars from taking exponential time.
    middle = "".join(f"(?>.*?{segment})" for segment in segments[1:-1])
    return re.compile(segments[0] + middle + (".*?" + segments[-1] if len(segments) > 1 else ""), re.I | re.S)
