"""The templates and static files of one project."""

import traceback
from datetime import date
from pathlib import Path
from typing import Any

import jinja2

from site_builder.loading.text import decode, read_bytes
from site_builder.model.problems import ContentError, Location
from site_builder.rendering import addresses, markup
from site_builder.rendering.folders import theme_folders
from site_builder.rendering.markdown import markdown_html
from site_builder.sheets import german, linear


class Theme:
    def __init__(self, project: Path) -> None:
        self._project = project.resolve()
        self._template_folders = theme_folders(project, "templates")
        self.static_folders = theme_folders(project, "static")
        self._environment = jinja2.Environment(
            loader=jinja2.FunctionLoader(self._source),
            autoescape=True,
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            auto_reload=False,
            optimized=False,  # folding constants takes longer than it saves
        )
        self._environment.globals.update(german=german, addresses=addresses, markup=markup)
        self._environment.filters.update(markdown=markdown_html, spoken=linear.spoken_row)
        self._environment.filters.update(iso=date.isoformat)

    def _name(self, path: Path) -> str:
        inside = path.is_relative_to(self._project)
        return path.relative_to(self._project).as_posix() if inside else str(path)

    def _source(self, name: str) -> tuple[str, str, None] | None:
        """`built-in/page.html` lets a replaced template extend the one that it replaces."""
        folders = (
            self._template_folders[-1:] if name.startswith("built-in/") else self._template_folders
        )
        for folder in folders:
            path = folder / name.removeprefix("built-in/")
            if ".." not in path.parts and path.is_file():
                return decode(read_bytes(path, self._name(path)), self._name(path)), str(path), None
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
                f"The template fails ({type(error).__name__}: {error}).",
                "Mend this line, or remove the file to use the built-in one.",
            ) from None

    def _failing_line(self, error: Exception) -> Location | None:
        """Jinja puts its templates' lines into the traceback. The project's own come first."""
        frames = traceback.extract_tb(error.__traceback__)[::-1]
        for folder in self._template_folders:
            for frame in frames:
                if Path(frame.filename).is_relative_to(folder):
                    return Location(self._name(Path(frame.filename)), frame.lineno or 1)
        return None

    def static_files(self) -> dict[str, Path]:
        """By their name under static/. Hidden files and links that lead outside are left out."""
        files = {}
        for folder in reversed(self.static_folders):
            for path in folder.rglob("*"):
                name = path.relative_to(folder).as_posix()
                hidden = name.startswith(".") or "/." in name
                if not hidden and path.is_file() and path.resolve().is_relative_to(folder):
                    files[name] = path
        return dict(sorted(files.items()))
