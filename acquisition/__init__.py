"""The clock, the schedule, the event log, the recorder and replay."""
