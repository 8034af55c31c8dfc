"""Several benches and one hub, over MQTT. docs/hub.md gives the topics."""
