"""The screen Übersicht."""

from datetime import timedelta

from flask import Blueprint, render_template

from site_builder.workbench.current import public_site, state, workspace

blueprint = Blueprint("overview", __name__)

_SOON = timedelta(days=45)


@blueprint.get("/")
def index() -> str:
    site, content = public_site(), state().content
    freshness = site.freshness()
    tariffs = workspace().overview()
    shown = {problem for tariff in tariffs for problem in tariff.problems}
    return render_template(
        "overview/index.html",
        title="Übersicht",
        tariffs=tariffs,
        to_publish={t.id for t in tariffs if freshness != "current" and not site.shows_latest(t)},
        freshness=freshness,
        last_build=site.last_build(),
        other_problems=[problem for problem in content.problems if problem not in shown],
        today=state().today,
        soon=state().today + _SOON,
    )
