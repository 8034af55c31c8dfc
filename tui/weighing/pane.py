"""Guided sieving: the live mass, the steps, and the running mass balance."""

import math

from textual import on, work
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, Vertical
from textual.message import Message
from textual.widgets import Input

from acquisition.gate.requests import FinishSieving, Tare, Weigh
from acquisition.plans.sieving import SieveMasses, SievePlan, SieveStep
from acquisition.store.live_values import Json
from core.base.errors import InputError
from core.base.numbers import fixed
from core.sieving.checks import MASS_LOSS_PERCENT
from exchange.presentation.measurements import sieving
from tui.shared.dialogs import Confirm, complain
from tui.shared.live_bench import STALE_S, LiveBench
from tui.shared.pane import Pane, View
from tui.weighing.hands_free import HandsFree
from tui.weighing.plan_form import SievePlanForm
from tui.weighing.steps_table import STEP_HEADINGS, mass_balance_line, step_row
from tui.widgets.grid import Grid
from tui.widgets.inputs import NumberInput
from tui.widgets.line import BigDigits, Line


class SievingPane(Pane, can_focus=True):
    """Walks through a sieving's steps, and shows its table once it is finished.

    A mass goes to the step under the cursor, and only one weighing is under way at a time.
    """

    HELP = """Put the load on the balance and press the space bar; the mass is taken once it is stable.
    The balance's own print key does the same if it is set up for that. Or type the mass and press
    Enter. Hands-free takes each new load by itself once it settles.

    To weigh a sieve again, go back to it with ↑. Every weighing is stored at once, so you can leave
    and come back. Keep the soil until the mass balance is within its limit."""
    BINDINGS = [
        Binding("space", "weigh", "Weigh"),
        Binding("space,enter", "plan", "Choose sieves", key_display="space"),
        Binding("h", "hands_free", "Hands-free"),
        Binding("t", "tare", "Tare"),
        Binding("f", "finish", "Finish"),
        Binding("n", "replan", "Other sieves", show=False, tooltip="Start again with other sieves"),
        Binding("up", "nudge(-1)", "Back", show=False, tooltip="Go back to weigh again"),
        Binding("down", "nudge(1)", show=False),
    ]

    class Finished(Message):
        """The sieving has been finished and stored."""

    def __init__(self, bench: LiveBench | None) -> None:
        super().__init__(bench)
        self._hands_free = HandsFree()
        self._prints_seen: int | None = None  # the count of presses of the balance's print key
        self._awaiting_mass = False
        self._was_weighing = False
        self._progress_shown: tuple[SievePlan, SieveMasses] | None = None

    def compose(self) -> ComposeResult:
        self.mass = BigDigits("", id="mass")
        self.stability = Line(id="stability")
        self.instruction = Line(id="instruction")
        self.typed = NumberInput(placeholder="or type grams", id="typed")
        self.grid = Grid("steps", text_columns=2, focusable=False)
        self.totals = Line(id="totals")
        with Horizontal(classes="headline"):
            yield self.mass
            yield Vertical(self.stability, self.instruction, self.typed)
        yield from (self.grid, self.totals)

    @property
    def is_weighing(self) -> bool:
        view = self.view
        return bool(view and view.editable and view.state.being_sieved)

    @property
    def _can_ask_balance(self) -> bool:
        settings = self.bench.settings
        name = settings.sieving_balance
        return name is not None and settings.instruments[name].mode != "print-key"

    def take_focus(self) -> None:
        if self.is_weighing:
            self.typed.focus()
        else:
            self.focus()

    def leave(self) -> None:
        """A print key pressed for something else must not be taken on return."""
        self._prints_seen = None

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        view = self.view
        if action == "plan":
            return bool(
                view and view.editable and not view.state.sieving and not view.state.sheet.sieve
            )
        if action in ("weigh", "hands_free", "tare"):
            return self.is_weighing and self._can_ask_balance
        if action in ("finish", "replan"):
            return self.is_weighing
        return True

    def draw(self, view: View, result_is_new: bool) -> None:
        self.typed.display = self.is_weighing
        if self._was_weighing != self.is_weighing:
            self._was_weighing = self.is_weighing
            self.take_focus()
            self.refresh_bindings()
        under_way = view.state.being_sieved
        if under_way is None:
            self._show_outcome(view)
            return
        plan = under_way.plan
        masses = under_way.masses
        step = self._show_steps(plan, masses)
        self.totals.show(*mass_balance_line(plan.mass_balance(step.stage, masses)))
        if self.is_weighing:
            self._follow_balance(step_is_weighed=step in masses)
        else:
            self._show_last_recorded(masses)

    def _show_steps(self, plan: SievePlan, masses: SieveMasses) -> SieveStep:
        """After each weighing the cursor goes to the first step left. Return the step it is on."""
        steps = plan.steps
        last_row = len(steps) - 1
        rows_left = [row for row, step in enumerate(steps) if step not in masses]
        rows = [step_row(plan, step, wording.label, masses) for step, wording in steps.items()]
        self.grid.show(STEP_HEADINGS, rows)
        if (plan, masses) != self._progress_shown:
            self._progress_shown = (plan, masses)
            self.grid.move_cursor(rows_left[0] if rows_left else last_row)
        row = min(self.grid.cursor_row, last_row)
        step = list(steps)[row]
        if row == last_row and not rows_left:
            self.instruction.show("All weighed. Press F to finish.")
        elif step in masses:
            self.instruction.show(f"{steps[step].instruction} again")
        else:
            self.instruction.show(steps[step].instruction)
        return step

    def _show_outcome(self, view: View) -> None:
        self.mass.show("")
        self.stability.show("")
        if table := sieving(view.result):
            self.instruction.show("✓ Sieving is finished.")
            self.grid.show(("", *table.headings), [("", *row) for row in table.rows])
            self.totals.show(table.note)
            return
        offer = " Press SPACE to choose the sieves." if view.editable else ""
        self.instruction.show(f"Not sieved.{offer}")
        self.grid.show((), [])
        self.totals.show("")

    def _show_last_recorded(self, masses: SieveMasses) -> None:
        if masses:
            self.mass.show(fixed(list(masses.values())[-1], 2))
            self.stability.show("g, as recorded")
        else:
            self.mass.show("")
            self.stability.show("")

    def _follow_balance(self, step_is_weighed: bool) -> None:
        """Show the balance's value, and take it if its print key or hands-free says so."""
        name = self.bench.settings.sieving_balance
        if not name:
            self.mass.show("")
            self.stability.show("No balance is set up.")
            return
        live = self.bench.client.live_instrument(name)
        if "prints" in live:
            if self._prints_seen is not None and live["prints"] > self._prints_seen:
                self._weigh(printed=True)
            self._prints_seen = live["prints"]
        if live.get("age_s", math.inf) > STALE_S:
            self._show_why_no_mass(live)
            return
        self._show_live_mass(live)
        wanted = not step_is_weighed and not self._awaiting_mass
        if self._hands_free.takes(live["value"], bool(live.get("stable")), wanted):
            self._weigh()

    def _show_why_no_mass(self, live: Json) -> None:
        self.mass.show("-")
        if live.get("error"):
            self.stability.show(f"✗ {live['error']}", "bad")
        elif live.get("by_print_key"):
            self.stability.show("Press the balance's print key.")
        else:
            self.stability.show("… no value from the balance")

    def _show_live_mass(self, live: Json) -> None:
        decimals = max(0, round(-math.log10(live.get("step", 0.01))))
        self.mass.show(fixed(live["value"], decimals))
        mode = "   HANDS-FREE" if self._hands_free.on else ""
        if live.get("stable"):
            self.stability.show(f"g  ● STABLE{mode}", "good")
        else:
            self.stability.show(f"g  ○ moving{mode}", "warn")

    def action_nudge(self, by: int) -> None:
        self.grid.nudge(by)

    def action_hands_free(self) -> None:
        self._hands_free.on = not self._hands_free.on

    def action_weigh(self) -> None:
        self._weigh()

    @on(Input.Submitted)
    def _weigh_as_typed(self) -> None:
        try:
            grams = self.typed.number()
        except InputError as error:
            complain(self, str(error))
            return
        if grams is not None or self._can_ask_balance:
            self._weigh(typed_g=grams)

    def _weigh(self, typed_g: float | None = None, printed: bool = False) -> None:
        state = self.view.state if self.view else None
        if state and state.sieving and self.is_weighing and not self._awaiting_mass:
            self._awaiting_mass = True
            self.typed.value = ""
            step = list(state.sieving.plan.steps)[self.grid.cursor_row]
            self._store_mass(
                Weigh(test_id=state.test_id, step=step, typed_g=typed_g, printed=printed)
            )

    @work()
    async def _store_mass(self, request: Weigh) -> None:
        try:
            if reply := await self.bench.ask_or_complain(request):
                self._hands_free.taken(reply.mass_g)
                self.app.bell()
        finally:
            self._awaiting_mass = False

    @work()
    async def action_tare(self) -> None:
        await self.bench.ask_or_complain(Tare())

    def action_plan(self) -> None:
        assert self.view
        self.app.push_screen(SievePlanForm(self.bench, self.view.state.test_id))

    @work()
    async def action_replan(self) -> None:
        question = "Start again with other sieves? The weighings so far will not be used."
        if await self.app.push_screen_wait(Confirm(question, "Start again", "Keep them")):
            self.action_plan()

    @work()
    async def action_finish(self) -> None:
        assert self.view
        state = self.view.state
        if not state.sieving:
            return
        worst = _worst_difference_percent(state.sieving.plan, state.sieving.masses)
        if worst > MASS_LOSS_PERCENT:
            warning = (
                f"The masses differ from the specimen by {worst:.1f} %. The report will say so."
            )
            if not await self.app.push_screen_wait(
                Confirm(warning, "Finish anyway", "Weigh again")
            ):
                return
        if await self.bench.ask_or_complain(FinishSieving(test_id=state.test_id)):
            self.post_message(self.Finished())


def _worst_difference_percent(plan: SievePlan, masses: SieveMasses) -> float:
    """The largest loss or gain among the stages that have been weighed to the end."""
    balances = [plan.mass_balance(stage, masses) for stage in range(len(plan.stages))]
    losses = [balance.loss_percent or 0 for balance in balances if balance.complete]
    return max(map(abs, losses), default=0)
