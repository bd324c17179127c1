"""Whatever comes in on the kernel's ports, only signed requests run and the state is kept."""

import os
import socket
import struct
from contextlib import ExitStack, suppress

import pytest
import zmq
from frontend import PATIENCE, running
from jupyter_client.session import Session

SOCKET_TYPES = {"shell": b"DEALER", "control": b"DEALER", "stdin": b"DEALER", "hb": b"REQ", "iopub": b"SUB"}
GREETING = struct.pack("B8xBBB20s32x", 0xFF, 0x7F, 3, 0, b"NULL")
WIPE = {"code": "ledger = nil"}


def ready(socket_type):
    command = struct.pack(">6p12pI", b"READY", b"Socket-Type", len(socket_type)) + socket_type
    return bytes([4, len(command)]) + command


@pytest.fixture
def kernel(kernel_name):
    """A kernel whose standard error is a broken pipe, so that not even its log can be written."""
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as broken, running(kernel_name, stderr=broken) as frontend:
        yield frontend
        frontend.assert_state_kept()


@pytest.fixture
def dial(kernel):
    """Open a bare TCP connection to one of the kernel's ports, for the length of the test."""
    with ExitStack() as stack:

        def connect(channel, data=b""):
            address = (kernel.manager.ip, getattr(kernel.manager, f"{channel}_port"))
            connection = stack.enter_context(socket.create_connection(address, PATIENCE))
            connection.sendall(data)
            return connection

        yield connect


def assert_hung_up(connection):
    with suppress(ConnectionResetError):
        while connection.recv(1 << 16):
            pass


def assert_newcomer_is_served(kernel):
    with kernel.another() as newcomer:
        newcomer.assert_state_kept()


@pytest.mark.parametrize("key", [b"", b"guess"])
def test_request_with_a_wrong_signature_does_not_run(kernel, key):
    Session(key=key).send(kernel.client.shell_channel.socket, "execute_request", WIPE)
    Session(key=key).send(kernel.client.control_channel.socket, "shutdown_request", {"restart": False})
    assert kernel.control("kernel_info")["implementation"] == "petz"


def test_replayed_request_runs_once(kernel):
    kernel.run("runs := 0")
    session = kernel.client.session
    frames = session.serialize(session.msg("execute_request", {"code": "runs++"}))
    kernel.client.shell_channel.socket.send_multipart(frames)
    assert kernel.run("runs").value == "1"
    with kernel.another() as eavesdropper:
        eavesdropper.client.shell_channel.socket.send_multipart(frames)
        assert eavesdropper.run("runs").value == "1"


def test_malformed_messages_are_dropped(kernel):
    session = kernel.client.session
    frames = session.serialize(session.msg("execute_request", WIPE))
    delimiter, _, header, parent, metadata, content = frames
    unusable = [[b"7", parent, metadata, content], [header, parent, metadata, content[:-1]], [b""] * 4]
    for message in [frames[1:], frames[:-1], [delimiter], *([delimiter, session.sign(x), *x] for x in unusable)]:
        for channel in (kernel.client.shell_channel, kernel.client.control_channel, kernel.client.stdin_channel):
            channel.socket.send_multipart(message)
    assert kernel.control("kernel_info")["status"] == "ok"


def test_message_below_the_limit_is_served(kernel):
    request = kernel.client.session.msg("execute_request", {"code": "total()"})
    kernel.client.session.send(kernel.client.shell_channel.socket, request, buffers=[bytes(63 << 20)])
    assert kernel.finish(kernel.answers[request["msg_id"]]).value == "25"


@pytest.mark.parametrize("channel", SOCKET_TYPES)
def test_oversized_or_broken_frame_costs_only_its_connection(kernel, dial, channel):
    handshake = GREETING + ready(SOCKET_TYPES[channel])
    for data in [
        handshake + struct.pack(">BQ", 2, (64 << 20) + 1),
        handshake + struct.pack(">BQ", 2, 1 << 63),
        GREETING + struct.pack(">BQ", 6, 1 << 50),
        GREETING + b"\x04\x09\x05READY\x0bSo",
        GREETING + ready(b"KETTLE"),
        b"SSH-2.0-scanner\r\n" * 8,
    ]:
        assert_hung_up(dial(channel, data))
    assert_newcomer_is_served(kernel)


def test_port_scan_and_silent_connections_block_nobody(kernel, dial):
    for channel, socket_type in SOCKET_TYPES.items():
        for _ in range(20):
            probe = dial(channel)
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))  # close with a reset
            probe.close()
        dial(channel)
        dial(channel, GREETING[:30])
        dial(channel, GREETING + ready(socket_type) + b"\x00\x50half a frame")
    assert_newcomer_is_served(kernel)


def test_subscriber_that_stops_reading_holds_up_no_output(kernel, dial):
    stalled, heard = dial("iopub", GREETING + ready(b"SUB") + b"\x00\x01\x01"), b""
    while b"iopub_welcome" not in heard:
        heard += stalled.recv(4096) or pytest.fail("the subscriber was cut off")
    answer = kernel.run('for range 16 { fmt.Print(strings.Repeat("é", 500000)) }')
    assert answer.text() == "é" * 8_000_000


def test_client_that_reads_no_replies_holds_up_no_other(kernel, dial):
    kernel.run(f"// {'.' * 4_000_000}")
    stalled = dial("shell", GREETING + ready(b"DEALER"))
    for _ in range(6):
        request = kernel.client.session.msg("history_request", {"hist_access_type": "tail", "n": 1})
        frames = kernel.client.session.serialize(request)
        for n, frame in enumerate(frames, 1):
            stalled.sendall(struct.pack(">BQ", 2 | (n < len(frames)), len(frame)) + frame)
    kernel.watch(lambda: kernel.answers[request["msg_id"]].idle)


def test_heartbeat_and_control_answer_while_a_cell_runs(kernel):
    answer = kernel.begin("for {}")
    with zmq.Context() as context, context.socket(zmq.REQ) as heart:
        heart.rcvtimeo, heart.linger = PATIENCE * 1000, 0
        heart.connect(f"tcp://{kernel.manager.ip}:{kernel.manager.hb_port}")
        for beat in (b"beat", b""):
            heart.send(beat)
            assert heart.recv_multipart() == [beat]
    assert kernel.control("kernel_info")["protocol_version"] == "5.5"
    kernel.interrupt(answer)


def test_second_client_sees_the_output_and_can_interrupt(kernel):
    with kernel.another() as second:
        answer = kernel.begin("for {}")
        seen = second.answers[answer.published[0]["parent_header"]["msg_id"]]
        assert second.control("interrupt") == {"status": "ok"}
        second.watch(lambda: seen.idle)
        second.assert_state_kept()
        assert kernel.finish(answer).published == seen.published
        assert answer.reply["status"] == "error" and seen.reply is None
