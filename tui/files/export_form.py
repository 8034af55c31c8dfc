"""Reports out and files in. The work runs on a thread, so that the countdowns go on."""

import asyncio
from pathlib import Path
from typing import get_args

from acquisition.host.clock import iso, local
from acquisition.records.results import result_in
from acquisition.store.event_log import EventLog
from core.base.errors import InputError
from core.result.analysis import Result
from exchange.export import FORMATS, check_export, export
from exchange.files.recordings import recording_bytes
from exchange.files.text import printable
from exchange.files.writing import safe_name, write_whole
from exchange.importing.options import Basis, Failure, Options, SizeUnit
from exchange.read import is_recording, read_file, store_file
from tui.shared.form import YES_NO, Field, Form, Values


class ExportForm(Form[bool]):
    heading = "Export"
    save_label = "Write it"
    HELP = "The laboratory's name, logo and paper size come from [lab] in the bench file."

    def __init__(self, result: Result) -> None:
        super().__init__()
        self._result = result

    def fields(self) -> list[Field]:
        sample, window = self._result.sheet.sample, self.bench_app.window
        formats = [(title, suffix) for suffix, title in (FORMATS | {".jsonl": "recording"}).items()]
        scopes = [("this test", False), *([("its whole project", True)] if sample.project else [])]
        return [
            Field("format", "Format", formats, window.preference("format")),
            Field("project", "Of", scopes),
            Field("folder", "Folder", "text", window.preference("folder") or str(Path.cwd())),
            Field("name", "File name", hint="Empty: the sample's or the project's name."),
            Field("replace", "Replace if there", YES_NO),
        ]

    def build(self, values: Values) -> tuple[Path, bool, bool]:
        sample, suffix = self._result.sheet.sample, values["format"]
        name = values.get("name") or (sample.project if values["project"] else sample.id)
        path = Path(values.get("folder", ".")).expanduser() / (
            safe_name(name or "").removesuffix(suffix) + suffix
        )
        if path.exists() and not values["replace"]:
            raise InputError(f"name: {path.name} is there already")
        if suffix == ".jsonl" and values["project"]:
            raise InputError("project: a recording is of one test")
        check_export(path, True)
        return path, values["project"], values["replace"]

    def summary(self, built: tuple[Path, bool, bool]) -> str:
        return f"Ctrl+S writes {built[0]}"

    async def save(self, built: tuple[Path, bool, bool]) -> bool:
        app, path = self.bench_app, built[0]
        notes = await asyncio.to_thread(self._write, *built)
        await app.window.prefer("folder", str(path.parent))
        await app.window.prefer("format", path.suffix)
        app.notify(printable("\n".join([f"Wrote {path}", *notes])), markup=False, timeout=10)
        return True

    def _write(self, path: Path, whole_project: bool, replace: bool) -> list[str]:
        window, results = self.bench_app.window, [self._result]
        with EventLog(window.db) as log:
            if path.suffix == ".jsonl":
                write_whole(
                    path, recording_bytes(log.events(self._result.record.test_id or "")), replace
                )
                return []
            if whole_project:
                tests = log.summaries(project=self._result.sheet.sample.project)[::-1]
                results = [result_in(log, test.test_id) for test in tests]
        return export(
            results, path, self.bench_app.bench.lab, local(window.clock.wall(), "%Y-%m-%d"), replace
        )


class ImportForm(Form[bool]):
    heading = "Import"
    save_label = "Import it"
    HELP = """A sheet, a CSV, TSV, XLSX or ODS table, an AGS4 file or a recording. Only the file is
    needed; the rest is for when the file does not say."""

    def fields(self) -> list[Field]:
        def chosen(kind: object) -> list[tuple[str, str | None]]:
            return [("as the file says", None), *((name, name) for name in get_args(kind))]

        return [
            Field("file", "File", hint="Type or paste its path, or drag it onto this window."),
            Field("project", "Project"),
            Field("basis", "Basis", chosen(Basis)),
            Field("size_unit", "Size unit", chosen(SizeUnit)),
            Field(
                "decimal",
                "Decimal",
                [("as the file says", None), ("point", "point"), ("comma", "comma")],
            ),
            Field("start", "Start", hint="Time zero, for clock times, like 09:30."),
            Field("specific_gravity", "Gs", "number"),
            Field("dry_mass_g", "Dry mass, g", "number"),
            Field("washed", "Washed", YES_NO),
        ]

    def build(self, values: Values) -> tuple[Path, Options]:
        path = Path(values.get("file", "").strip("'\"")).expanduser()
        if not path.is_file():
            raise InputError("file: there is no such file")
        sample = {key: values[key] for key in ("project", "specific_gravity") if key in values}
        supplied = {"sample": sample} | ({"sieve": {"washed": True}} if values["washed"] else {})
        keys = {
            key: values[key]
            for key in ("basis", "size_unit", "decimal", "start", "dry_mass_g")
            if key in values
        }
        return path, Options(**keys, supplied=supplied)

    async def save(self, built: tuple[Path, Options]) -> bool:
        account, problems = await asyncio.to_thread(self._store, *built)
        if problems:
            raise InputError(" ".join([account.partition("\n")[0], *problems[:3]]))
        self.app.notify(printable(account), markup=False, timeout=20)
        return True

    def _store(self, path: Path, options: Options) -> tuple[str, list[str]]:
        window = self.bench_app.window
        notes, _, items = ([], 0, iter(())) if is_recording(path) else read_file(path, options)
        found = list(items)
        sheets = [item for item in found if not isinstance(item, Failure)]
        with EventLog(window.db, write=True) as log:
            stored = [
                is_new
                for _, is_new in store_file(
                    log, path, sheets, lambda: notes, iso(window.clock.wall())
                )
            ]
        problems = [
            item.message.removeprefix(f"{path}: ") for item in found if isinstance(item, Failure)
        ]
        counts = f"{sum(stored)} stored, {len(stored) - sum(stored)} here already, {len(problems)} not read."
        return "\n".join([counts, *notes]), problems
