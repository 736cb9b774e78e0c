"""The templates and static files of one project."""

import traceback
import unicodedata
from datetime import date
from pathlib import Path, PurePath
from types import ModuleType
from typing import Any

import jinja2
from jinja2.sandbox import SandboxedEnvironment

from site_builder.language import _
from site_builder.loading.text import decode, read_bytes
from site_builder.model.file_names import is_ignored
from site_builder.model.problems import ContentError, Location
from site_builder.rendering import addresses, markup, print_layout
from site_builder.rendering.folders import theme_folders
from site_builder.rendering.markdown import markdown_html
from site_builder.sheets import abridging, captions, german, licence, linear


class _Sandbox(SandboxedEnvironment):
    """A project's templates run in the process that signs, so keep them from Python and files."""

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        leads_out = isinstance(value, ModuleType | PurePath)
        return not leads_out and super().is_safe_attribute(obj, attr, value)


class Theme:
    def __init__(self, project: Path) -> None:
        self._project = project.resolve()
        self._template_folders = theme_folders(project, "templates")
        self.static_folders = theme_folders(project, "static")
        has_own = any(folder.is_dir() for folder in self._template_folders[:-1])
        self._environment = (_Sandbox if has_own else jinja2.Environment)(
            loader=jinja2.FunctionLoader(self._load_template),
            autoescape=True,
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            auto_reload=False,
            optimized=False,  # folding constants takes longer than it saves
        )
        self._environment.globals.update(
            german=german, captions=captions, licence=licence, addresses=addresses, markup=markup
        )
        self._environment.globals.update(abridging=abridging, print_layout=print_layout)
        self._environment.filters.update(markdown=markdown_html, spoken=linear.spoken_row)
        self._environment.filters.update(iso=date.isoformat)

    def _display_name(self, path: Path) -> str:
        inside = path.is_relative_to(self._project)
        return path.relative_to(self._project).as_posix() if inside else str(path)

    def _load_template(self, name: str) -> tuple[str, str, None] | None:
        """Load the project's template, or else ours. The prefix `built-in/` asks for ours."""
        folders = (
            self._template_folders[-1:] if name.startswith("built-in/") else self._template_folders
        )
        for folder in folders:
            path = folder / name.removeprefix("built-in/")
            if ".." not in path.parts and path.is_file():
                file = self._display_name(path)
                return decode(read_bytes(path, file), file), str(path), None
        return None

    def render(self, template: str, **values: Any) -> str:
        try:
            return self._environment.get_template(template).render(values) + "\n"
        except ContentError:
            raise
        except Exception as error:
            if (location := self._failing_line(error)) is None:
                raise
            raise ContentError.at(
                location,
                _("The template fails ({name}: {error}).", name=type(error).__name__, error=error),
                _("Mend this line, or remove the file to use the built-in one."),
            ) from None

    def _failing_line(self, error: Exception) -> Location | None:
        """Find the template line in a traceback, preferring the project's templates to ours."""
        frames = traceback.extract_tb(error.__traceback__)[::-1]
        for folder in self._template_folders:
            for frame in frames:
                if Path(frame.filename).is_relative_to(folder):
                    return Location(self._display_name(Path(frame.filename)), frame.lineno or 1)
        return None

    def static_files(self) -> dict[str, Path]:
        """Map names under static/ to files, without ignored files and links that lead outside."""
        files = {}
        for folder in reversed(self.static_folders):
            for path in folder.rglob("*"):
                # macOS may store ü as u and two dots, while links to the file spell it ü.
                name = unicodedata.normalize("NFC", path.relative_to(folder).as_posix())
                if (
                    not is_ignored(name)
                    and path.is_file()
                    and path.resolve().is_relative_to(folder)
                ):
                    files[name] = path
        return dict(sorted(files.items()))
