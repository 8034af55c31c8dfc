"""The words for a sieving under way: a row for each step, and the running mass balance."""

from acquisition.plans.sieving import MassBalance, SieveMasses, SievePlan, SieveStep
from core.base.numbers import fixed
from core.sieving.checks import MASS_LOSS_PERCENT, overload_g

STEP_HEADINGS = ("", "Step", "Weighed g", "Tare g", "Soil g", "")


def step_row(plan: SievePlan, step: SieveStep, label: str, masses: SieveMasses) -> tuple[str, ...]:
    weighed_g = masses.get(step)
    tare_g = plan.tare_g(step, masses)
    soil_g = plan.net_g(step, masses) if step.is_soil else None
    return (
        "·" if weighed_g is None else "✓",
        label,
        "" if weighed_g is None else fixed(weighed_g, 2),
        fixed(tare_g, 2) if tare_g else "",
        "" if soil_g is None else fixed(soil_g, 2),
        "! overloaded" if soil_g and _overloads(plan, step, soil_g) else "",
    )


def _overloads(plan: SievePlan, step: SieveStep, soil_g: float) -> bool:
    if step.opening_mm is None:
        return False
    return soil_g > overload_g(step.opening_mm, plan.stages[step.stage].frame_mm)


def mass_balance_line(balance: MassBalance) -> tuple[str, str]:
    """The text and its tone. Too much soil shows at once, and too little when all is weighed."""
    loss = balance.loss_percent
    if loss is None:
        return "", ""
    masses = f"{balance.recovered_g:.2f} of {balance.sieved_g:.2f} g"
    if loss < -MASS_LOSS_PERCENT:
        return f"! KEEP THE SOIL. {masses}: {-loss:.1f} % too much. Weigh again.", "bad"
    if not balance.complete:
        return f"So far {masses}.", ""
    if loss > MASS_LOSS_PERCENT:
        return f"! KEEP THE SOIL. {masses}: {loss:.1f} % lost. Weigh again.", "bad"
    return f"✓ Mass balance: {masses}, loss {fixed(loss, 2)} %.", "good"
