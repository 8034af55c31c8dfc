"""From a test's state to its result: `core`, applied to the fold."""

from acquisition.records.instrument_notes import instruments_used, reading_step
from acquisition.records.listing import being_recorded
from acquisition.records.observations import completed
from acquisition.records.state import State, fold
from acquisition.records.summary import summary
from acquisition.store.event_log import EventLog
from core.base.notices import Notice, listed
from core.result.analysis import Result
from core.result.record import Amendment, Record


def result_of(state: State, recorder_running: bool = False) -> Result:
    status = state.status(recorder_running)
    seen, stand_ins = completed(state)
    notices = []
    if state.simulated:
        notices.append(
            Notice("simulated", "These values come from simulated instruments, not soil.")
        )
    if status in ("running", "interrupted", "aborted") and state.setup:
        done = f"{len(state.outcomes)} of {len(state.setup.schedule_min)} readings"
        notices.append(Notice("unfinished", f"The test is {status}, after {done}."))
    if state.setup and state.setup.scale and (waiting := len(state.unmeasured)):
        notices.append(
            Notice("unfinished", f"Drawn samples with no result from the meter: {waiting}.")
        )
    if any(event.data.get("by") == "wall" for event in state.incidents):
        message = (
            "The test was resumed by the computer's clock; later times are as right as that was."
        )
        notices.append(Notice("clock-bridged", message))
    amendments = [
        Amendment(event.at, event.data["operator"], event.data["reason"], **change)
        for event in state.amendments
        for change in event.data["changes"]
    ]
    if amendments:
        notices.append(
            Notice(
                "amended",
                f"Changed afterwards: {listed(dict.fromkeys(a.what for a in amendments))}.",
            )
        )
    instruments, cautions = instruments_used(state)
    record = Record(
        test_id=state.test_id,
        status=status,
        started_at=state.started.at if state.started else None,
        observations=seen,
        trace=list(state.trace),
        reading_step=reading_step(state),
        notices=notices + stand_ins + cautions,
        instruments=instruments,
        recorded_by=(state.started or state.created).data.get("version"),
        amendments=amendments,
        summary=summary(state),
        simulated=state.simulated,
    )
    return Result(state.sheet, record)


def result_in(log: EventLog, test_id: str) -> Result:
    # Asked first: a test may end, but not restart, meanwhile.
    running = log.is_unfinished(test_id) and test_id in being_recorded(log)
    return result_of(fold(log.stream(test_id)), running)
