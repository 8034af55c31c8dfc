"""Our drivers against other people's simulators, and their clients against ours."""

import asyncio
import os
import struct
import subprocess
import sys
from pathlib import Path

import minimalmodbus
import pytest
import sartoriusb
from labmcp.transports import open_transport
from labmcp_mettler_toledo.driver import MTSICSBalance
from labmcp_sartorius.driver import SBIBalance
from pymodbus import FramerType
from pymodbus.client import ModbusTcpClient
from pymodbus.server import ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice

from simulators.devices.ezo_rtd import EzoRtd
from simulators.devices.modbus import ModbusBus
from simulators.devices.mt_sics import MtSicsBalance
from simulators.devices.sbi import SbiBalance, ShortSbiBalance
from tests import third_party
from tests.broker import free_port
from tests.drivers.wire import connect, failure, loaded
from tests.support import posix_only


@pytest.mark.parametrize("width", [16, 22])
async def test_the_labmcp_sartorius(server, width):
    async with connect(
        server.attach(third_party.sartorius(width, 52.187)), protocol="sbi"
    ) as balance:
        assert (await balance.read(stable=True)).value == pytest.approx(52.187, abs=0.005)
        assert (await balance.identify()).keys() == {"model", "serial_number"}
        await balance.tare()
        assert (await balance.read(stable=True)).value == pytest.approx(0, abs=0.005)


async def test_taring_the_labmcp_mettler(server):
    async with connect(server.attach(third_party.mettler(52.187)), protocol="mt-sics") as balance:
        await balance.tare()
        assert (await balance.read(stable=True)).value == pytest.approx(0, abs=0.005)


@pytest.mark.parametrize(
    ("variant", "framer"), [("tcp", FramerType.SOCKET), ("rtu", FramerType.RTU)]
)
async def test_two_units_of_a_pymodbus_server_on_one_connection(variant, framer):
    high, low = struct.unpack(">HH", struct.pack(">f", 1018.5))
    units = [
        SimDevice(1, simdata=[SimData(0, values=[250, 0xFFF1], datatype=DataType.REGISTERS)]),
        SimDevice(
            2, simdata=[SimData(48, values=[high, low, low, high], datatype=DataType.REGISTERS)]
        ),
    ]
    port = free_port()
    server = ModbusTcpServer(units, framer=framer, address=("127.0.0.1", port))
    await server.serve_forever(background=True)
    bus = {
        "protocol": "modbus",
        "variant": variant,
        "port": f"socket://127.0.0.1:{port}",
        "timeout_s": 10,
    }
    density = bus | {"unit_id": 2, "unit": "kg/m3", "data_type": "float32"}
    instruments = [
        connect(**bus, address=0, unit="C", scale=0.1),
        connect(**bus, address=1, unit="C", scale=0.1),
        connect(**density, address=48, function=4),
        connect(**density, address=50, word_order="little"),
        connect(**density, address=900),
    ]
    try:
        readings = await asyncio.gather(*(instrument.read() for instrument in instruments[:4]))
        assert [reading.value for reading in readings] == [25.0, -1.5, 1.0185, 1.0185]
        assert "refused the register" in str(await failure(instruments[4].read()))
    finally:
        await asyncio.gather(*(instrument.close() for instrument in instruments))
        await server.shutdown()


async def test_a_solartron_s_wide_register(server):
    bus = ModbusBus()
    bus.add(1, 257, lambda: 1018.5, ">f", 1)
    entry = {"address": 257, "data_type": "float32", "wide_registers": True, "unit": "kg/m3"}
    async with connect(server.attach(bus), protocol="modbus", **entry) as meter:
        assert (await meter.read()).value == 1.0185
    assert bus.commands[0][1].encode("latin-1") == bytes.fromhex("01 03 01 01 00 01 D4 36")


@posix_only
@pytest.mark.parametrize(
    ("client", "ours"),
    [(MTSICSBalance, MtSicsBalance), (SBIBalance, SbiBalance), (SBIBalance, ShortSbiBalance)],
)
def test_labmcp_reads_our_balances(server, client, ours):
    port = server.attach(loaded(ours)).port
    transport = open_transport(
        f"serial://{port}", read_termination="\r\n", write_termination="\r\n", timeout=5
    )
    weight = client(transport).weight()
    transport.close()
    assert (weight.value, weight.unit, weight.stable) == (123.45, "g", True)


@posix_only
def test_labmcp_identifies_our_ezo(server):
    port = os.path.realpath(server.attach(EzoRtd(lambda: 21.5)).port)
    command = [Path(sys.executable).with_name("labmcp-atlas-ezo"), "--address", port, "--check"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert done.returncode == 0 and "RTD" in done.stdout + done.stderr


@posix_only
def test_sartoriusb_reads_our_balance(server):
    with sartoriusb.SartoriusUsb(server.attach(loaded(SbiBalance)).port, timeout=1) as balance:
        measured = balance.measure()
    assert (float(measured.value), measured.unit, measured.stable) == (123.45, "g", True)


@posix_only
def test_modbus_clients_read_our_bus(server):
    rtu, tcp = ModbusBus(), ModbusBus(tcp=True)
    for bus in (rtu, tcp):
        bus.add(1, 0, lambda: 21.5)
    module = minimalmodbus.Instrument(server.attach(rtu).port, 1)
    module.serial.timeout = 5
    assert module.read_register(0, 1, signed=True) == 21.5
    module.serial.close()
    with ModbusTcpClient(
        "127.0.0.1", port=int(server.attach(tcp, "socket").port.rpartition(":")[2])
    ) as client:
        assert client.read_holding_registers(0).registers == [215]
