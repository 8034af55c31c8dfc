"""Instruments: transports, one small file per wire protocol, and the roles they play."""
