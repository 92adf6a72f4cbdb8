"""Builds the package for pip (PEP 517 and 660). It needs nothing: many benches reach no index."""

import base64
import hashlib
import io
import tarfile
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
VERSION = "0.1.0"
NAME = f"mmemu-{VERSION}"
METADATA = f"""Metadata-Version: 2.1
Name: mmemu
Version: {VERSION}
Summary: A client and pytest plugin for mmemu, the LTE MME emulator
License: Apache-2.0
Classifier: Framework :: Pytest
Classifier: Typing :: Typed
Requires-Python: >=3.10
""".encode()
INFO = {
    "METADATA": METADATA,
    "WHEEL": b"Wheel-Version: 1.0\nGenerator: mmemu\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    "entry_points.txt": b"[pytest11]\nmmemu = mmemu.pytest_plugin\n",
}


def read(*patterns: str) -> dict[str, bytes]:
    paths = sorted(path for pattern in patterns for path in HERE.glob(pattern))
    return {path.relative_to(HERE).as_posix(): path.read_bytes() for path in paths}


def write_wheel(folder: str, files: dict[str, bytes]) -> str:
    files |= {f"{NAME}.dist-info/{name}": data for name, data in INFO.items()}
    name, record = f"{NAME}-py3-none-any.whl", ""
    with zipfile.ZipFile(Path(folder, name), "w") as wheel:
        for path, data in files.items():
            digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
            record += f"{path},sha256={digest},{len(data)}\n"
            wheel.writestr(path, data)
        wheel.writestr(f"{NAME}.dist-info/RECORD", f"{record}{NAME}.dist-info/RECORD,,\n")
    return name


def build_wheel(wheel_directory: str, *_: object, **__: object) -> str:
    return write_wheel(wheel_directory, read("mmemu/*.py", "mmemu/py.typed"))


def build_editable(wheel_directory: str, *_: object, **__: object) -> str:
    return write_wheel(wheel_directory, {"mmemu.pth": bytes(HERE) + b"\n"})


def build_sdist(sdist_directory: str, *_: object, **__: object) -> str:
    files = read("*.py", "*.toml", "mmemu/*.py", "mmemu/py.typed") | {"PKG-INFO": METADATA}
    with tarfile.open(Path(sdist_directory, f"{NAME}.tar.gz"), "w:gz") as archive:
        for path, data in files.items():
            entry = tarfile.TarInfo(f"{NAME}/{path}")
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    return f"{NAME}.tar.gz"
