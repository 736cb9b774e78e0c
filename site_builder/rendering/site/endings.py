"""Words how long a sheet holds, and why it ends, for its page and its feed entry."""

from datetime import date

from site_builder.model.periods import ONE_DAY
from site_builder.rendering.site.views import Edition, TariffView
from site_builder.sheets import german

OUTDATED_COMPARISON = (
    "Verglichen wird mit den früheren Preisen, wie sie bei der Freigabe dieses Preisblatts "
    "veröffentlicht waren. Sie wurden seither berichtigt, ergänzt oder zurückgezogen."
)


def validity_sentence(view: TariffView, edition: Edition, today: date) -> str:
    """What a published sheet's page says beside its status; empty if its own dates say it all."""
    status, last = view.status(edition, today), view.last_day(edition)
    if edition.is_void or (last and not view.known(last)):
        return lapse_sentence(view, edition)
    sentences = []
    if status == "announced":
        sentences.append(f"Dieses Preisblatt gilt erst ab dem {german.day(edition.stand)}.")
    printed = edition.released.until if edition.released else edition.figures.until
    if last and status == "earlier":
        ending = _ending(view, edition, last, past=True)
        sentences.append(f"Dieses Preisblatt galt bis zum {german.day(last)}{ending}.")
        sentences.append("Diese Preise gelten nicht mehr." if view.cut_short_by(edition) else "")
    elif last and last != printed:
        subject = "Es" if sentences else "Dieses Preisblatt"
        ending = _ending(view, edition, last, past=False)
        sentences.append(f"{subject} gilt bis zum {german.day(last)}{ending}.")
    if printed and (last or date.max) > printed:
        sentences.append(
            f"Das unten genannte Ende am {german.day(printed)} ist entfallen, weil die Preise "
            "danach gleich bleiben."
        )
    return " ".join(filter(None, sentences))


def lapse_sentence(view: TariffView, edition: Edition) -> str:
    """Say that a released sheet ends before its time, in words that are true on any day."""
    if (lapse := view.cut_short_by(edition)) is None:
        return ""
    if lapse.cause == "tariff-deleted":
        return "Dieser Tarif wird nicht mehr geführt. Diese Preise gelten nicht mehr."
    end = german.day(lapse.day - ONE_DAY)
    if edition.is_void:
        return f"Dieses Preisblatt tritt nicht in Kraft, weil der Tarif mit dem {end} endet."
    if lapse.cause == "tariff-ended":
        return f"Letzter Gültigkeitstag ist der {end}; damit endet der Tarif."
    return f"Letzter Gültigkeitstag ist der {end}; danach gelten andere Preise."


def _ending(view: TariffView, edition: Edition, last: date, past: bool) -> str:
    if lapse := view.cut_short_by(edition):
        if lapse.cause == "tariff-ended":
            return "; dann endete der Tarif" if past else "; dann endet der Tarif"
        return (
            "; dann haben sich die Preise geändert" if past else "; danach ändern sich die Preise"
        )
    if last != edition.figures.until:
        return "; dann hat ein neues es abgelöst" if past else "; danach folgt ein neues"
    return ""
