"""A tariff's `network`: the heat balance is completed, and contradictions are reported."""

from dataclasses import replace
from fractions import Fraction

from site_builder.language import _
from site_builder.loading.fields import Fields, Reader
from site_builder.model.amounts import Amount, total
from site_builder.model.network import Fuel, Network

_BALANCE = ("fed_in_mwh", "delivered_mwh", "losses_mwh")


def read_network(fields: Fields, reader: Reader) -> Network:
    mix = tuple(Fuel(*entry) for entry in fields.section("fuel_mix").values_by_key().items())
    network = Network(**{**fields.values_by_key(), "fuel_mix": mix})
    if mix and not fields.damaged("fuel_mix") and len(mix) == len(fields.section("fuel_mix")):
        _check_fuel_mix(mix, fields, reader)
    if len(fields.stated(*_BALANCE)) < 2 or not _is_balanced(network, fields, reader):
        return network
    fed_in, delivered, losses = network.fed_in_mwh, network.delivered_mwh, network.losses_mwh
    fed_in = fed_in or total(filter(None, (delivered, losses)))
    return replace(
        network,
        fed_in_mwh=fed_in,
        delivered_mwh=delivered or _rest(fed_in, losses),
        losses_mwh=_rest(fed_in, delivered) if delivered else losses,
    )


def _rest(whole: Amount, part: Amount | None) -> Amount:
    return total([whole, Amount(-part.value, part.places)]) if part else whole


def _half_a_digit(amount: Amount) -> Fraction:
    """Return how far a rounded figure may be from the true one."""
    return Fraction(1, 2 * 10 ** (amount.places or 0))


def _is_balanced(network: Network, fields: Fields, reader: Reader) -> bool:
    fed_in, delivered, losses = network.fed_in_mwh, network.delivered_mwh, network.losses_mwh
    if fed_in is None:
        return True
    for key, part in (("delivered_mwh", delivered), ("losses_mwh", losses)):
        if part and part.value > fed_in.value:
            reader.report(
                fields.where(key),
                _(
                    "'{key}' is {part}, which is more than the {fed_in} of 'fed_in_mwh'.",
                    key=key,
                    part=part,
                    fed_in=fed_in,
                ),
                _("Check that both are in MWh, of the same year, and not swapped."),
            )
            return False
    if delivered and losses:
        lost = _rest(fed_in, delivered)
        if abs(lost.value - losses.value) > max(map(_half_a_digit, (lost, losses))):
            reader.report(
                fields.where("losses_mwh"),
                _(
                    "'losses_mwh' is {losses}, but {fed_in} MWh fed in less {delivered} MWh "
                    "delivered are {lost} MWh.",
                    losses=losses,
                    fed_in=fed_in,
                    delivered=delivered,
                    lost=lost,
                ),
                _(
                    "Correct the wrong figure, or remove 'losses_mwh': it follows from the other "
                    "two."
                ),
            )
            return False
    return True


def _check_fuel_mix(mix: tuple[Fuel, ...], fields: Fields, reader: Reader) -> None:
    whole = total(fuel.percent for fuel in mix)
    if abs(whole.value - 100) >= sum(_half_a_digit(fuel.percent) for fuel in mix):
        reader.report(
            fields.where("fuel_mix"),
            _("The shares of 'fuel_mix' add up to {whole} %, not to 100 %.", whole=whole),
            _("Write each share in percent, and list the rest too, for example as 'Sonstige'."),
        )
