"""Speaks an announcement with espeak-ng. The gateway calls this; the core does not."""

import io
import shutil
import subprocess
import unicodedata
import wave
from functools import lru_cache

from bakter.runtime.errors import Unavailable

_VOICES = {"hu": "hu", "en": "en-gb"}
_WORDS_A_MINUTE, _PATIENCE = 160, 20


@lru_cache(maxsize=8)
def speech(parts: tuple[tuple[str, str], ...]) -> bytes:
    """One WAV file of each language's text in turn."""
    file = io.BytesIO()
    spoken = [_speak(language, text) for language, text in parts]
    with wave.open(file, "wb") as whole:
        whole.setparams((1, 2, spoken[0][0], 0, "NONE", ""))
        whole.writeframes(b"".join(frames for _, frames in spoken))
    return file.getvalue()


def _speak(language: str, text: str) -> tuple[int, bytes]:
    if not (program := shutil.which("espeak-ng")):
        raise Unavailable("speech needs espeak-ng, which is not installed", "a beszédhez espeak-ng kell")
    command = [program, "--stdin", "--stdout", "-b1", f"-s{_WORDS_A_MINUTE}", f"-v{_VOICES[language]}"]
    try:
        done = subprocess.run(command, input=_plain(text), capture_output=True, timeout=_PATIENCE, check=True)
        with wave.open(io.BytesIO(done.stdout)) as sound:
            return sound.getframerate(), sound.readframes(len(done.stdout))
    except (OSError, subprocess.SubprocessError, wave.Error, EOFError) as error:
        raise Unavailable(f"espeak-ng failed: {error}", f"az espeak-ng hibát jelzett: {error}") from error


def _plain(text: str) -> bytes:
    """espeak-ng takes control characters for commands, and `[[…]]` for phonemes."""
    signs = (" " if sign in "[]" or unicodedata.category(sign)[0] == "C" else sign for sign in text)
    return f"{''.join(signs)}\n".encode()
