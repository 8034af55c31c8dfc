"""Helpers that the tests of core's folders share."""

from tests.support import reduced


def graded(percent_by_mm, sample=None, **sections):
    """The result of a curve that is given as {size in mm: percent finer}."""
    points = {"diameter_mm": list(percent_by_mm), "percent_finer": list(percent_by_mm.values())}
    return reduced(sample, curve=points, **sections)


def sieved(percent_by_mm):
    """A [sieve] section from {opening in mm: percent passing}."""
    return {"opening_mm": list(percent_by_mm), "percent_passing": list(percent_by_mm.values())}


def atterberg(liquid_limit, plasticity_index):
    """The [sample] keys for these limits. An index of 0 is non-plastic."""
    if not plasticity_index:
        return {"non_plastic": True}
    return {"liquid_limit": liquid_limit, "plastic_limit": liquid_limit - plasticity_index}


def without_none(keys):
    return {key: value for key, value in keys.items() if value is not None}


def warning(result, code):
    """The text of the result's warnings with this code, which is empty if there are none."""
    return " ".join(notice.message for notice in result.warnings if notice.code == code)
