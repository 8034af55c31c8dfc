"""Properties of pure water at atmospheric pressure, for 0 to 50 °C."""

from functools import lru_cache


def density_g_cm3(temperature_c: float) -> float:
    """ρw = 0.99997495 [1 − (T − 3.983035)² (T + 301.797) / (522528.9 (T + 69.34881))]."""
    t = temperature_c
    return 0.99997495 * (1 - (t - 3.983035) ** 2 * (t + 301.797) / (522528.9 * (t + 69.34881)))


@lru_cache(maxsize=4096)  # a trace asks for the same temperatures again and again
def viscosity_mpa_s(temperature_c: float) -> float:
    """log10(η / 1.0016) = x / (T + 96) · (1.2346 − 0.001359 x + 0.0000067 x²), x = 20 − T."""
    x = 20 - temperature_c
    return 1.0016 * 10 ** (x / (temperature_c + 96) * (1.2346 - 0.001359 * x + 0.0000067 * x * x))


DENSITY_20C = density_g_cm3(20.0)
