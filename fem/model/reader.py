"""Reading a model file."""

import codecs
import os
import tomllib
from pathlib import Path

from strutfield.model.errors import ModelError
from strutfield.model.model import Model

BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(data: bytes) -> str:
    encoding = next((name for mark, name in BYTE_ORDER_MARKS if data.startswith(mark)), "utf-8-sig")
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise ModelError(f"line {line} is not UTF-8 text; save the file with the encoding UTF-8") from None
    if "\0" in text:
        raise ModelError("this is not UTF-8 text; save the file with the encoding UTF-8")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def read_model(path: str | os.PathLike[str]) -> Model:
    """Read and check a TOML model file. Raises ModelError if it is wrong."""
    try:
        tables = tomllib.loads(decode(Path(path).read_bytes()))
        region = tables.get("region")
        if isinstance(region, dict) and isinstance(region.get("file"), str):
            region["file"] = Path(path).absolute().parent / region["file"]
        return Model(**tables)
    except OSError as error:
        problems = f"cannot be read ({error.strerror}); check the path"
    except tomllib.TOMLDecodeError as error:
        problems = f'not valid TOML: {error}. A value with a unit needs quotes, as in "25 ft"'
    except ModelError as error:
        problems = str(error)
    raise ModelError("\n".join(f"{path}: {line}" for line in problems.splitlines()))
