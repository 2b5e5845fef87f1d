"""Decoding a user's text file, however it was saved."""

import codecs
import re
from pathlib import Path

from tredgold.geometry.errors import InputError
from tredgold.geometry.frozen import frozen

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = "cp1252"
_SIGNS = r"\x00-\x7f\xa0-\xbf×\u2010-\u2127\u3000-\u303f\uff01-\uff5e"
_OTHER_SCRIPTS = {
    "cp1251": rf"[{_SIGNS}]*(?:(?:[А-ЯЁІЇЄҐ]+|[А-ЯЁІЇЄҐ]?[а-яёіїєґ]+)(?:[{_SIGNS}]++|$))++",
    "cp932": rf"[{_SIGNS}\u0391-\u03c9\u3040-\u30ff\u4e00-\u9fff]+",
    "euc_kr": rf"[{_SIGNS}\uac00-\ud7a3]+",
    "gb2312": rf"[{_SIGNS}\u4e00-\u9fff]+",
}
"""What Windows saves in Cyrillic, Japanese, Korean and Chinese, and what a word must then look like.

A table has only a few such words, too few for detectors that go by the frequency of letters.
"""
_WORD = re.compile(rb"[A-Za-z@\[-`{-~\x80-\xff]+")
"""The second byte of a double-byte character may be any of these."""
_SAMPLE_WORDS = 2000
_ODD_SIGNS = str.maketrans({"\u00a0": " ", "\u202f": " ", "\u2212": "-"})


@frozen
class Text:
    content: str
    """With plain line feeds."""
    note: str | None
    """Says so if the encoding had to be guessed."""


def plain_signs(text: str) -> str:
    """Text with the spaces and minus signs of word processors made plain."""
    return text.translate(_ODD_SIGNS)


def _looks_western(words: list[bytes]) -> bool:
    """Latin words have an accented letter here and there, while other scripts give runs of high bytes."""
    high = b" ".join(re.findall(rb"[\x80-\xff]+", b" ".join(words))).split()
    in_runs = sum(len(run) for run in high if len(run) > 2) + sum(len(word) == 2 and word in high for word in words)
    # cp932 starts its kana and its commonest kanji with bytes that are rare signs in Windows-1252.
    rare = sum(len(re.findall(rb"[\x81-\x83\x86-\x89\x8b\x8d\x8f\x90\x98\x9b\x9d]", word)) for word in words)
    return in_runs + 2 * rare < 0.3 * sum(map(len, high))


def _code_page(data: bytes) -> str:
    """The likeliest, judged by the words that are not ASCII."""
    words = [word for word in dict.fromkeys(_WORD.findall(data)) if not word.isascii()][:_SAMPLE_WORDS]
    if _looks_western(words):
        return _WESTERN

    def fitting(encoding: str) -> int:
        decoded = (word.decode(encoding, errors="replace")[:60] for word in words)
        return sum(bool(re.fullmatch(_OTHER_SCRIPTS[encoding], word)) for word in decoded)

    best = max(_OTHER_SCRIPTS, key=fitting)
    return best if fitting(best) > len(words) / 2 else _WESTERN


def _legacy_text(data: bytes, path: Path) -> tuple[str, str]:
    encoding = _code_page(data)
    content = data.decode(encoding, errors="replace")
    sample = re.search(r"\w{0,20}[^\x00-\x7f]+\w*", content)
    return content, (
        f"{path.name} is not UTF-8, and was read as {encoding}, which gives "
        f'"{sample[0][:40] if sample else ""}". Numbers are not affected; if that looks wrong, save it as UTF-8'
    )


def read_text(path: Path, limit: int) -> Text:
    """Decode UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and otherwise a code page of Windows."""
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}; check the path") from None
    if len(data) > limit:
        raise InputError(f"{path} is larger than the limit of {limit >> 20} MB; check that it is the right file")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and data.count(0) > len(data) / 4:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    note = None
    try:
        content = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            line = data[: error.start].count(b"\n") + 1
            raise InputError(
                f"{path}, line {line}: the file is damaged {encoding.upper()}; save it again as UTF-8"
            ) from None
        content, note = _legacy_text(data, path)
    if "\0" in content:
        raise InputError(f"{path} is not a text file; save it as plain text (UTF-8)")
    return Text(re.sub(r"\r+\n?", "\n", content.lstrip("\ufeff").rstrip("\x1a")), note)
