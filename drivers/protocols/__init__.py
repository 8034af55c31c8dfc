"""The line protocols by their names in the bench file. The first variant is the default."""

from drivers.protocol import Protocol
from drivers.protocols.ezo_rtd import EZO_RTD
from drivers.protocols.mt_sics import MT_SICS

PROTOCOLS: dict[str, dict[str, Protocol]] = {
    "mt-sics": {"standard": MT_SICS},
    "ezo-rtd": {"standard": EZO_RTD},
}
