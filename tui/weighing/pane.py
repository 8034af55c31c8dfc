"""Guided sieving: the live mass, the steps, and the running mass balance."""

import math
from typing import TYPE_CHECKING, Any, cast

from textual import on, work
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, Vertical
from textual.message import Message
from textual.widgets import Input

from acquisition.plans.sieving import SievePlan, Step
from core.base.errors import InputError
from core.base.numbers import fixed
from core.sieving.checks import MASS_LOSS_PERCENT, overload_g
from exchange.presentation import tables
from tui.shared.dialogs import Confirm
from tui.shared.pane import View
from tui.weighing.hands_free import HandsFree
from tui.weighing.plan_form import SievePlanForm
from tui.widgets.grid import Grid
from tui.widgets.inputs import NumberInput
from tui.widgets.line import Big, Line

if TYPE_CHECKING:
    from tui.app.bench_app import BenchApp

STALE_S = 3.0


class SievingPane(Vertical, can_focus=True):
    HELP = """Put the load on the balance and press the space bar; the mass is taken once it is stable.
    The balance's own print key does the same if it is set up for that. Or type the mass and press
    Enter. Hands-free takes each new load by itself once it settles.

    To weigh a sieve again, go back to it with ↑. Every weighing is stored at once, so you can leave
    and come back. Keep the soil until the mass balance is within its limit."""
    BINDINGS = [
        Binding("space", "capture", "Weigh"),
        Binding("space,enter", "plan", "Choose sieves", key_display="space"),
        Binding("h", "hands_free", "Hands-free"),
        Binding("t", "tare", "Tare"),
        Binding("f", "finish", "Finish"),
        Binding("n", "replan", "Other sieves", show=False, tooltip="Start again with other sieves"),
        Binding("up", "nudge(-1)", "Back", show=False, tooltip="Go back to weigh again"),
        Binding("down", "nudge(1)", show=False),
    ]

    class Finished(Message):
        pass

    view: View | None = None

    def compose(self) -> ComposeResult:
        self.mass, self.stability = Big("", id="mass"), Line(id="stability")
        self.instruction, self.totals = Line(id="instruction"), Line(id="totals")
        self.typed = NumberInput(placeholder="or type grams", id="typed")
        self.grid = Grid("steps", text_columns=2, focusable=False)
        self._hands_free = HandsFree()
        self._prints: int | None = None
        self._busy = self._was_weighing = False
        self._weighed: tuple[SievePlan | None, dict[str, float]] = (None, {})
        with Horizontal(classes="headline"):
            yield self.mass
            yield Vertical(self.stability, self.instruction, self.typed)
        yield from (self.grid, self.totals)

    @property
    def _bench(self) -> "BenchApp":
        return cast("BenchApp", self.app)

    @property
    def weighing(self) -> bool:
        view = self.view
        return bool(view and view.editable and view.state.plan and not view.state.sieved)

    @property
    def _can_ask_balance(self) -> bool:
        bench = self._bench.bench
        return bool((name := bench.sieving_balance) and bench.instruments[name].mode != "print-key")

    def take_focus(self) -> None:
        (self.typed if self.weighing else self).focus()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        view = self.view
        if action == "plan":
            return bool(
                view and view.editable and not view.state.plan and not view.state.sheet.sieve
            )
        if action in ("capture", "hands_free", "tare"):
            return self.weighing and self._can_ask_balance
        return self.weighing if action in ("finish", "replan") else True

    def show(self, view: View) -> None:
        self.view = view
        plan, masses = view.state.plan, view.state.masses
        self.typed.display = self.weighing
        if self._was_weighing != self.weighing:
            self._was_weighing = self.weighing
            self.take_focus()
            self.refresh_bindings()
        if plan is None or view.state.sieved:
            self._show_outcome(view)
            return
        steps = plan.steps
        self.grid.show(
            ("", "Step", "Weighed g", "Tare g", "Soil g", ""),
            [_row(plan, s, masses) for s in steps],
        )
        if (plan, masses) != self._weighed:
            self._weighed = (plan, masses)
            self.grid.move_cursor(
                row=next((n for n, s in enumerate(steps) if s.key not in masses), len(steps) - 1)
            )
        step = steps[min(self.grid.cursor_row, len(steps) - 1)]
        done = all(s.key in masses for s in steps)
        again = " again" if step.key in masses else ""
        self.instruction.show(
            "All weighed. Press F to finish."
            if done and step is steps[-1]
            else step.instruction + again
        )
        self._show_totals(plan, step, masses)
        if self.weighing:
            self._show_balance(step, masses)
        else:
            self.mass.show(fixed(list(masses.values())[-1], 2) if masses else "")
            self.stability.show("g, as recorded" if masses else "")

    def _show_outcome(self, view: View) -> None:
        table = tables.sieving(view.result)
        self.mass.show("")
        self.stability.show("")
        waiting = (
            "Not sieved. Press SPACE to choose the sieves." if view.editable else "Not sieved."
        )
        self.instruction.show("✓ Sieving is finished." if table else waiting)
        self.grid.show(
            ("", *table.headings) if table else (),
            [("", *row) for row in table.rows] if table else [],
        )
        self.totals.show(table.note if table else "")

    def _show_totals(self, plan: SievePlan, step: Step, masses: dict[str, float]) -> None:
        balance = plan.balance(step.stage, masses)
        if (loss := balance.loss_percent) is None:
            self.totals.show("")
            return
        text = f"{balance.recovered_g:.2f} of {balance.sieved_g:.2f} g"
        if loss < -MASS_LOSS_PERCENT or (balance.complete and loss > MASS_LOSS_PERCENT):
            kind = "lost" if loss > 0 else "too much"
            self.totals.show(
                f"! KEEP THE SOIL. {text}: {abs(loss):.1f} % {kind}. Weigh again.", "bad"
            )
        elif balance.complete:
            self.totals.show(f"✓ Mass balance: {text}, loss {fixed(loss, 2)} %.", "good")
        else:
            self.totals.show(f"So far {text}.")

    def _show_balance(self, step: Step, masses: dict[str, float]) -> None:
        name = self._bench.bench.sieving_balance
        live: dict[str, Any] = self._bench.live_instrument(name)
        if "prints" in live:
            if self._prints is not None and live["prints"] > self._prints:
                self._weigh(printed=True)
            self._prints = live["prints"]
        if live.get("age_s", math.inf) > STALE_S:
            self.mass.show("-" if name else "")
            if live.get("error"):
                self.stability.show(f"✗ {live['error']}", "bad")
            else:
                waiting = (
                    "Press the balance's print key."
                    if live.get("by_print_key")
                    else "… no value from the balance"
                )
                self.stability.show(waiting if name else "No balance is set up.")
            return
        self.mass.show(fixed(live["value"], max(0, round(-math.log10(live.get("step", 0.01))))))
        mode = "   HANDS-FREE" if self._hands_free.on else ""
        self.stability.show(
            *(
                (f"g  ● STABLE{mode}", "good")
                if live.get("stable")
                else (f"g  ○ moving{mode}", "warn")
            )
        )
        new = step.key not in masses and not self._busy
        if self._hands_free.takes(live["value"], bool(live.get("stable")), new):
            self._weigh()

    def leave(self) -> None:
        """A print key pressed for something else must not be taken on return."""
        self._prints = None

    def action_nudge(self, by: int) -> None:
        self.grid.nudge(by)

    def action_hands_free(self) -> None:
        self._hands_free.on = not self._hands_free.on

    def action_capture(self) -> None:
        self._weigh()

    @on(Input.Submitted)
    def _typed(self) -> None:
        try:
            grams = self.typed.number()
        except InputError as error:
            self._bench.complain(str(error))
            return
        if grams is not None or self._can_ask_balance:
            self._weigh(typed_g=grams)

    def _weigh(self, **source: Any) -> None:
        if self.view and self.view.state.plan and self.weighing and not self._busy:
            self._busy = True
            self.typed.value = ""
            self._send(
                self.view.state.test_id, self.view.state.plan.steps[self.grid.cursor_row], source
            )

    @work()
    async def _send(self, test_id: str, step: Step, source: dict[str, Any]) -> None:
        try:
            if answer := await self._bench.ask("weigh", test_id=test_id, step=step.key, **source):
                self._hands_free.taken(answer["mass_g"])
                self.app.bell()
        finally:
            self._busy = False

    @work()
    async def action_tare(self) -> None:
        await self._bench.ask("tare")

    @work()
    async def action_plan(self) -> None:
        assert self.view
        await self.app.push_screen_wait(SievePlanForm(self.view.state.test_id))

    @work()
    async def action_replan(self) -> None:
        question = "Start again with other sieves? The weighings so far will not be used."
        if await self.app.push_screen_wait(Confirm(question, "Start again", "Keep them")):
            self.action_plan()

    @work()
    async def action_finish(self) -> None:
        assert self.view and self.view.state.plan
        state, plan = self.view.state, self.view.state.plan
        balances = [plan.balance(number, state.masses) for number in range(len(plan.stages))]
        worst = max((abs(b.loss_percent or 0) for b in balances if b.complete), default=0)
        question = f"The masses differ from the specimen by {worst:.1f} %. The report will say so."
        if worst > MASS_LOSS_PERCENT and not await self.app.push_screen_wait(
            Confirm(question, "Finish anyway", "Weigh again")
        ):
            return
        if await self._bench.ask("finish_sieving", test_id=state.test_id) is not None:
            self.post_message(self.Finished())


def _row(plan: SievePlan, step: Step, masses: dict[str, float]) -> tuple[str, ...]:
    net, tray = plan.net_g(step, masses), step.key.rpartition("/")[2]
    limit = (
        overload_g(float(tray), plan.stages[step.stage].frame_mm)
        if step.is_soil and tray != "pan"
        else math.inf
    )
    return (
        "✓" if step.key in masses else "·",
        step.label,
        fixed(masses[step.key], 2) if step.key in masses else "",
        fixed(tare, 2) if (tare := plan.tare_g(step, masses)) else "",
        fixed(net, 2) if step.is_soil and net is not None else "",
        "! overloaded" if net and net > limit else "",
    )
