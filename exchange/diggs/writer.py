"""Results as DIGGS 3. Child order matters, and its fractions use the ASTM limits."""

import re
from collections.abc import Sequence
from itertools import count
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from core.grading.curve import Point
from core.result.analysis import Result
from exchange.presentation import labels

_NAMESPACES = {
    "xmlns": "http://diggsml.org/schemas/3",
    "xmlns:gml": "http://www.opengis.net/gml/3.2",
    "xmlns:xlink": "http://www.w3.org/1999/xlink",
}
_CODES = "https://diggsml.org/def/codes/DIGGS/0.1/properties.xml"
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def _properties(result: Result) -> list[tuple[str, str, float | str]]:
    """(code, unit, value) for each result that the data give."""
    parts = result.fractions["uscs"]
    found = [
        *((f"d{percent}", "mm", result.d(percent)) for percent in (10, 30, 50, 60)),
        ("coef_uniformity", "", result.cu),
        ("coef_curvature", "", result.cc),
        *(
            (f"percent_{name}", "%", parts[name])
            for name in ("cobbles", "gravel", "sand", "silt", "fines")
        ),
        ("clay_percent_2_micron", "%", parts["clay"]),
        ("uscs_symbol", "", result.uscs.symbol),
        ("uscs_group_name", "", result.uscs.name),
        ("aashto_symbol", "", result.aashto.symbol),
    ]
    return [(code, unit, value) for code, unit, value in found if value is not None]


class _Writer:
    def __init__(self) -> None:
        self._numbers = count(1)
        self.root = Element("Diggs", {**_NAMESPACES, "gml:id": "document"})

    def thing(self, parent: Element, role: str, name: str) -> Element:
        return SubElement(
            SubElement(parent, role), name, {"gml:id": f"{name}-{next(self._numbers)}"}
        )

    @staticmethod
    def value(parent: Element, name: str, value: float | str | None, unit: str = "") -> None:
        if value is not None:
            text = _NOT_XML.sub(" ", value) if isinstance(value, str) else f"{value:.7g}"
            SubElement(parent, name, {"uom": unit} if unit else {}).text = text

    def parameter(self, parent: Element, role: str, name: str, value: float | str | None) -> None:
        if value is not None:
            parameter = self.thing(parent, role, "Parameter")
            self.value(parameter, "parameterName", name)
            self.value(parameter, "parameterValue", value)

    def test(self, result: Result, project_id: str) -> None:
        sample, test = result.sheet.sample, self.thing(self.root, "measurement", "Test")
        depth = None if sample.depth_m is None else f"Depth {sample.depth_m:g} m"
        about = [
            *labels.cautions(result),
            sample.location and f"Location {sample.location}",
            depth,
            labels.method(result),
        ]
        self.value(test, "gml:description", ". ".join(filter(None, about)))
        self.value(test, "gml:name", sample.id)
        self.value(test, "investigationTarget", "Natural Ground")
        SubElement(test, "projectRef", {"xlink:href": f"#{project_id}"})
        self._outcome(self.thing(test, "outcome", "TestResult"), result)
        procedure = self.thing(test, "procedure", "ParticleSizeTest")
        if points := [p for p in result.points if p.source != "hydrometer"]:
            self._sieving(self.thing(procedure, "sieveAnalysis", "SieveAnalysis"), result, points)
        if points := [p for p in result.points if p.source == "hydrometer"]:
            self._hydrometer(self.thing(procedure, "hydrometer", "Hydrometer"), result, points)

    def _outcome(self, outcome: Element, result: Result) -> None:
        SubElement(
            outcome, "location", nilReason="unknown"
        )  # DIGGS wants coordinates, which we lack
        results = SubElement(SubElement(outcome, "results"), "ResultSet")
        listed = SubElement(self.thing(results, "parameters", "PropertyParameters"), "properties")
        found = _properties(result) or [("percent_fines", "%", "")]
        for index, (code, unit, value) in enumerate(found, start=1):
            entry = SubElement(
                listed,
                "Property",
                {"index": str(index), "gml:id": f"Property-{next(self._numbers)}"},
            )
            self.value(entry, "propertyName", code)
            self.value(
                entry, "typeData", "string" if isinstance(value, str) and not unit else "double"
            )
            SubElement(entry, "propertyClass", codeSpace=f"{_CODES}#{code}").text = code
            self.value(entry, "uom", unit or None)
        values = (value if isinstance(value, str) else f"{value:.7g}" for _, _, value in found)
        SubElement(results, "dataValues", cs=";", ts="|", decimal=".").text = ";".join(values)

    def _sieving(self, analysis: Element, result: Result, points: Sequence[Point]) -> None:
        """Pipette points go here too, marked, since DIGGS has no element for them."""
        grams = (
            {row.opening_mm: row.retained_g for row in result.sieving.rows}
            if result.sieving
            else {}
        )
        for size, percent, source in points:
            grading = self.thing(analysis, "gradingData", "Grading")
            self.value(grading, "particleSize", size, "mm")
            self.value(grading, "percentPassing", percent, "%")
            self.value(
                grading, "weightRetained", grams.get(size) if source == "sieve" else None, "gf"
            )
            self.parameter(
                grading, "otherGradingProperty", "source", None if source == "sieve" else source
            )

    def _hydrometer(self, hydrometer: Element, result: Result, points: Sequence[Point]) -> None:
        section = result.sheet.hydrometer
        rows = (
            {row.diameter_mm: row for row in result.sedimentation.rows}
            if result.sedimentation
            else {}
        )
        unit = {"152H": "g/L", "Rh": "kg/m3"}.get(section.scale_name, "g/cm3") if section else ""
        if section:
            self.value(hydrometer, "hydrometerType", section.scale_name)
            self.parameter(hydrometer, "otherHydrometerProperty", "dry mass (g)", section.solids_g)
            self.parameter(
                hydrometer, "otherHydrometerProperty", "specific gravity", result.sheet.sample.gs
            )
        for size, percent, _ in points:
            point = self.thing(hydrometer, "sedimentationData", "Sedimentation")
            if row := rows.get(size):
                self.value(point, "elapsedTime", row.elapsed_min, "min")
                self.value(point, "hydrometerReading", row.reading, unit)
                self.value(point, "temperature", row.temperature_c, "degC")
                self.value(point, "correctedReading", row.corrected, unit)
                self.value(point, "effectiveLength", row.depth_cm, "cm")
            self.value(point, "particleDiameter", size, "mm")
            self.value(point, "percentPassing", percent, "%")


def diggs_bytes(results: Sequence[Result], day: str) -> bytes:
    writer = _Writer()
    writer.value(
        writer.thing(writer.root, "documentInformation", "DocumentInformation"), "creationDate", day
    )
    projects = {}
    for name in dict.fromkeys(result.sheet.sample.project for result in results):
        projects[name] = writer.thing(writer.root, "project", "Project")
        writer.value(projects[name], "gml:name", name or "Unknown")
    for result in results:
        writer.test(result, projects[result.sheet.sample.project].attrib["gml:id"])
    indent(writer.root)
    return bytes(tostring(writer.root, "utf-8", xml_declaration=True))
