"""The line protocols by their names in the bench file. The first variant is the default."""

from drivers.protocol import Protocol
from drivers.protocols import (
    a_and_d,
    adam,
    anton_paar_dma,
    ezo_rtd,
    fluke,
    kern,
    mt_sics,
    ohaus,
    sbi,
)

PROTOCOLS: dict[str, dict[str, Protocol]] = {
    "mt-sics": {"standard": mt_sics.MT_SICS},
    "sbi": {"standard": sbi.SBI, "older": sbi.SBI_OLDER},
    "and": {"standard": a_and_d.A_AND_D},
    "ohaus": {"standard": ohaus.OHAUS, "scout-pro": ohaus.SCOUT_PRO},
    "kern": {"kcp": kern.KCP, "tws": kern.TWS, "470": kern.SERIES_470, "st-gs": kern.ST_GS},
    "adam": {"standard": adam.ADAM},
    "ezo-rtd": {"standard": ezo_rtd.EZO_RTD},
    "fluke": {"standard": fluke.FLUKE},
    "anton-paar-dma": {"standard": anton_paar_dma.DMA},
}
