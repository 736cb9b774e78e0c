"""What the workbench's templates can use."""

from datetime import date

import jinja2
from flask import Flask

from site_builder.rendering import addresses, markup
from site_builder.rendering.folders import BUILT_IN
from site_builder.rendering.markdown import markdown_html
from site_builder.sheets import captions, german, linear
from site_builder.workbench import cures, current, differences, forms, hints
from site_builder.workbench.screens import NAVIGATION
from site_builder.workbench.screens.preview import preview_url


def set_up(app: Flask) -> None:
    environment = app.jinja_env
    # The site's built-in macros come second. A project's templates are never looked at.
    folders = [f"{app.root_path}/templates", str(BUILT_IN / "templates")]
    environment.loader = jinja2.FileSystemLoader(folders)
    environment.undefined = jinja2.StrictUndefined
    environment.trim_blocks = environment.lstrip_blocks = True
    environment.globals.update(
        german=german,
        captions=captions,
        addresses=addresses,
        markup=markup,
        navigation=NAVIGATION,
        state=current.state,
        workspace=current.workspace,
        preview_url=preview_url,
        cure_for=cures.cure_for,
        hint_for=hints.hint_for,
        place_of=hints.place_of,
        file_label=hints.file_label,
        describe_save=forms.describe_save,
        compared=differences.compared,
    )
    environment.filters.update(
        markdown=markdown_html,
        spoken=linear.spoken_row,
        iso=date.isoformat,
        number=german.number,
        day=german.short_day,
        moment=lambda time: f"{german.short_day(time)}, {time:%H:%M} Uhr",
        typed=forms.typed,
    )
