"""A sinker hung under a balance: Archimedes' principle as a hydrometer."""

from core.base.errors import InputError
from core.physics import water

COARSEST_POINTS = 1.0  # of percent finer in one step of the instrument


def volume_cm3(
    in_air_g: float, in_water_g: float, water_c: float, expansion_per_c: float = 0.0
) -> float:
    """V at 20 °C = (mass in air − mass in water) / ρw(T) / (1 + β (T − 20))."""
    if not 0 < in_water_g < in_air_g - 1:
        raise InputError(
            f"The sinker weighs {in_air_g:g} g in air and {in_water_g:g} g in water. It must sink, "
            "hang clear of the cylinder, and displace at least 1 cm³."
        )
    displaced_cm3 = (in_air_g - in_water_g) / water.density_g_cm3(water_c)
    return displaced_cm3 / (1 + expansion_per_c * (water_c - 20))


def density_g_cm3(
    hanging_g: float,
    in_air_g: float,
    volume_cm3: float,
    temperature_c: float = 20,
    expansion_per_c: float = 0,
) -> float:
    """ρ = (mass in air − mass as it hangs) / V(T)."""
    return (in_air_g - hanging_g) / (volume_cm3 * (1 + expansion_per_c * (temperature_c - 20)))


def resolution_points(step_g_cm3: float, specimen_g_per_l: float = 50.0, gs: float = 2.65) -> float:
    """What one step of density is worth in percent finer: 100 Δρ Gs / ((Gs − 1) W/V)."""
    return 100 * 1000 * step_g_cm3 * gs / (gs - 1) / specimen_g_per_l
