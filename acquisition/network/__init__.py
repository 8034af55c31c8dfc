"""Several benches and one hub, over MQTT. docs/hub.md gives the topics.

A bench's `publisher` sends its log as `messages`. The `hub` listens to every bench, and its `merger`
stores each event once and in order. Both keep a `connection` to the broker.
"""
