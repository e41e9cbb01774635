"""A Hatch build hook that puts the whole program under `crankwise` in a wheel.

In a clone `studies`, `solvers` and `components` are top-level packages. Installed under those
names, they would clash with other distributions and with the files in a user's folder.
"""

import ast
import re
from base64 import urlsafe_b64encode
from collections.abc import Iterator
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from zipfile import ZipFile

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

PUBLIC = "crankwise"
INTERNAL = f"{PUBLIC}._internal"
# They stay side by side, because the dashboard finds its assets and manual by relative paths.
MOVED = ("assets", "components", "docs", "solvers", "studies")

# These find a module by a string, which may be put together at run time.
_BY_NAME = ("__import__", "importlib", "pkgutil", "runpy", "sys.modules")
_FROM = re.compile(rb"from[\s\\]+")


class UnmovableImportError(Exception):
    def __init__(self, file: str, node: ast.stmt | ast.expr) -> None:
        super().__init__(
            f"{file}:{node.lineno}: `{ast.unparse(node)}` cannot be re-rooted under {INTERNAL}. "
            "Write `from package.module import name` or `import package.module as name`."
        )


class WheelHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._staging = TemporaryDirectory()
        if version == "editable":
            return
        for name, content in wheel_files(Path(self.root)):
            staged = Path(self._staging.name, name)
            staged.parent.mkdir(parents=True, exist_ok=True)
            staged.write_bytes(content)
        build_data["force_include"][str(Path(self._staging.name, PUBLIC))] = PUBLIC

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._staging.cleanup()
        if version == "editable" and not self.root.isascii():
            _escape_path_file(Path(artifact_path))


def _escape_path_file(wheel: Path) -> None:
    """Python 3.11 reads a .pth file in the system's code page, and dies at start if it cannot.

    A line of code can name the folder in ASCII. Editors follow only a plain path, so a folder
    with an ASCII name keeps that.
    """
    with ZipFile(wheel) as archive:
        entries = {entry.filename: entry for entry in archive.infolist()}
        contents = {name: archive.read(name) for name in entries}
    (path_file,) = (name for name in entries if name.endswith(".pth"))
    (record,) = (name for name in entries if name.endswith(".dist-info/RECORD"))
    code = f"import sys; sys.path.append({contents[path_file].decode().strip()!a})\n".encode()
    contents[record] = contents[record].replace(_recorded(contents[path_file]), _recorded(code))
    contents[path_file] = code
    with ZipFile(wheel, "w") as archive:
        for name, entry in entries.items():
            archive.writestr(entry, contents[name])


def _recorded(content: bytes) -> bytes:
    return b"sha256=%b,%d" % (
        urlsafe_b64encode(sha256(content).digest()).rstrip(b"="),
        len(content),
    )


def wheel_files(root: Path) -> Iterator[tuple[Path, bytes]]:
    """Each file's place in the wheel, and its content there."""
    internal = Path(*INTERNAL.split("."))
    yield internal / "__init__.py", b'"""Nothing in here is public."""\n'
    for folder in (PUBLIC, *MOVED):
        for file in (root / folder).rglob("*"):
            name = file.relative_to(root)
            if file.is_dir() or any(part.startswith((".", "__pycache__")) for part in name.parts):
                continue
            content = file.read_bytes()
            if file.suffix in (".py", ".pyi"):
                content = rerooted(content, name.as_posix())
            yield (name if folder == PUBLIC else internal / name), content


def rerooted(source: bytes, file: str) -> bytes:
    """Only module names in imports change, so a traceback's line numbers hold for the clone."""
    line_starts = [0]
    for line in source.splitlines(keepends=True):
        line_starts.append(line_starts[-1] + len(line))

    def start(node: ast.stmt | ast.alias) -> int:
        return line_starts[node.lineno - 1] + node.col_offset

    places = []
    for node in ast.walk(ast.parse(source, file)):
        if isinstance(node, ast.stmt | ast.expr) and any(map(_finds_by_name, _names(node))):
            raise UnmovableImportError(file, node)
        if isinstance(node, ast.ImportFrom) and not node.level and _is_moved(node.module or ""):
            if not (keyword := _FROM.match(source, start(node))):
                raise UnmovableImportError(file, node)
            places.append(keyword.end())
        elif isinstance(node, ast.Import):
            moved = [alias for alias in node.names if _is_moved(alias.name)]
            # Without `as`, the statement would bind `crankwise` and not the name that is used.
            if not all(alias.asname for alias in moved):
                raise UnmovableImportError(file, node)
            places += map(start, moved)
    for place in sorted(places, reverse=True):
        source = source[:place] + f"{INTERNAL}.".encode() + source[place:]
    return source


def _is_moved(module: str) -> bool:
    return module.partition(".")[0] in MOVED


def _finds_by_name(name: str) -> bool:
    return any(name == each or name.startswith(f"{each}.") for each in _BY_NAME)


def _names(node: ast.AST) -> list[str]:
    """The dotted names that a node imports or uses."""
    match node:
        case ast.Import(names=aliases):
            return [alias.name for alias in aliases]
        case ast.ImportFrom(module=module, names=aliases, level=0):
            return [f"{module}.{alias.name}" for alias in aliases]
        case ast.Attribute(value=ast.Name(id=owner), attr=attribute):
            return [f"{owner}.{attribute}"]
        case ast.Name(id=name):
            return [name]
    return []
