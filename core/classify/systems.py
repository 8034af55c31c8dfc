"""A curve's class in any of the systems, by the system's title."""

from core.classify.aashto import classify_aashto
from core.classify.is1498 import classify_is1498
from core.classify.soil import Classification, Soil
from core.classify.uscs import classify_uscs
from core.classify.usda import classify_usda
from core.grading.curve import Curve
from core.sheet import Sheet


def classify(curve: Curve, sheet: Sheet, system: str) -> Classification:
    if not curve.points and (system == "USDA" or not sheet.sample.peat):
        return Classification()
    if system == "USDA":
        return classify_usda(curve)
    if system == "IS 1498":
        return classify_is1498(Soil.of(curve, sheet, 80.0))
    return (classify_uscs if system == "USCS" else classify_aashto)(Soil.of(curve, sheet))
