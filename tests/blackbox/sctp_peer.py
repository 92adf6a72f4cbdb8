"""An SCTP endpoint that a test plays chunk by chunk (RFC 9260), on raw IP or over UDP."""

import collections
import ipaddress
import random
import select
import socket
import struct
import time

DATA, INIT, INIT_ACK, SACK, HEARTBEAT, HEARTBEAT_ACK, ABORT, SHUTDOWN, SHUTDOWN_ACK = range(9)
COOKIE_ECHO, COOKIE_ACK, SHUTDOWN_COMPLETE = 10, 11, 14
IPV4_ADDRESS, IPV6_ADDRESS, STATE_COOKIE = 5, 6, 7
T_BIT = 1
PATIENCE = 30

# `to` is our address, and `source` the other end's.
Chunk = collections.namedtuple("Chunk", "type value tag to source")


def s1_setup_request(enb=1):
    return bytes.fromhex(
        f"0011001f 000003 003b0008 0000f110 00{enb << 4:06x} 00400007 00000040 00f110 00894001 40"
    )


def crc32c(octets):
    crc = 0xFFFFFFFF
    for octet in octets:
        crc ^= octet
        for _ in range(8):
            crc = crc >> 1 ^ 0x82F63B78 * (crc & 1)
    return crc ^ 0xFFFFFFFF


def parameter(kind, value):
    return struct.pack("!HH", kind, 4 + len(value)) + value + bytes(-len(value) % 4)


def chunk(kind, value=b"", flags=0):
    return parameter(kind << 8 | flags, value)


def split(octets):
    """Chunks or parameters, as (their first two octets, their value)."""
    while octets:
        kind, length = struct.unpack_from("!HH", octets)
        assert 4 <= length <= len(octets)
        yield kind, octets[4:length]
        octets = octets[length + -length % 4 :]


class Peer:
    """Has a socket at each of `addresses`. `mme` is (address, SCTP port, UDP port or None)."""

    def __init__(self, mme, addresses, port=None):
        self.mme, self.mme_port, self.udp_port = mme
        self.port = port or random.randrange(1024, 10000)
        self.first = addresses[0]
        self.sockets = {}
        self.silent = set()  # the addresses at which heartbeats get no answer
        self.seen = []  # every chunk that has come
        self._unread = collections.deque()
        self.bind(self.first)
        for address in addresses[1:]:
            self.bind(address, self.sockets[self.first].getsockname()[1])

    def bind(self, address, udp_port=0):
        """Gives the address a new socket, and returns the one it had."""
        kind = (socket.SOCK_DGRAM, 0) if self.udp_port else (socket.SOCK_RAW, socket.IPPROTO_SCTP)
        old, self.sockets[address] = self.sockets.get(address), socket.socket(socket.AF_INET, *kind)
        self.sockets[address].bind((address, udp_port))
        return old

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for each in self.sockets.values():
            each.close()

    def send(self, chunks, source=None, to=None, tag=None):
        header = struct.pack("!HHI", self.port, self.mme_port, self.mme_tag if tag is None else tag)
        packet = header + struct.pack("<I", crc32c(header + bytes(4) + chunks)) + chunks
        self.sockets[source or self.first].sendto(packet, (to or self.mme, self.udp_port or 0))

    def _read(self, ready):
        packet, (source, _) = ready.recvfrom(65536)
        if not self.udp_port:
            packet = packet[(packet[0] & 15) * 4 :]
        *ports, tag = struct.unpack_from("!HHI", packet)
        if ports != [self.mme_port, self.port]:
            return
        assert packet[8:12] == struct.pack("<I", crc32c(packet[:8] + bytes(4) + packet[12:]))
        for kind, value in split(packet[12:]):
            self._unread.append(Chunk(kind >> 8, value, tag, ready.getsockname()[0], source))

    def expect(self, *kinds, to=None):
        """The next chunk of such a type. Meanwhile it answers heartbeats, and fails on an ABORT."""
        deadline = time.monotonic() + PATIENCE
        while True:
            while not self._unread:
                left = max(deadline - time.monotonic(), 0)
                ready = select.select(self.sockets.values(), [], [], left)[0]
                assert (
                    ready and left
                ), f"no chunk of type {kinds} after {[each.type for each in self.seen]}"
                self._read(ready[0])
            self.seen.append(got := self._unread.popleft())
            if got.type == HEARTBEAT and got.to not in self.silent:
                self.send(chunk(HEARTBEAT_ACK, got.value), got.to, got.source)
            if got.type in kinds and to in (None, got.to):
                return got
            assert got.type != ABORT, got

    def send_init(self, listed=(), source=None):
        self.tag, self.tsn = random.randrange(1, 1 << 32), 1
        value = struct.pack("!IIHHI", self.tag, 1 << 16, 2, 2, self.tsn)
        for address in map(ipaddress.ip_address, listed):
            value += parameter(
                IPV4_ADDRESS if address.version == 4 else IPV6_ADDRESS, address.packed
            )
        self.send(chunk(INIT, value), source, tag=0)

    def connect(self, listed=(), source=None, cookie_source=None):
        """The handshake. Returns the addresses that the INIT ACK lists."""
        self.send_init(listed, source)
        answer = self.expect(INIT_ACK)
        assert (answer.to, answer.source, answer.tag) == (source or self.first, self.mme, self.tag)
        self.mme_tag, self.mme_tsn = struct.unpack_from("!I8xI", answer.value)
        found = list(split(answer.value[16:]))
        self.send(chunk(COOKIE_ECHO, dict(found)[STATE_COOKIE]), cookie_source or source)
        assert self.expect(COOKIE_ACK).to == (cookie_source or source or self.first)
        kinds = IPV4_ADDRESS, IPV6_ADDRESS
        return [str(ipaddress.ip_address(value)) for kind, value in found if kind in kinds]

    def data(self, message):
        """The next DATA chunk, for stream 0."""
        self.tsn += 1
        return chunk(DATA, struct.pack("!IHHI", self.tsn - 1, 0, self.tsn - 2, 18) + message, 3)

    def acknowledge(self, data):
        self.send(chunk(SACK, data.value[:4] + struct.pack("!IHH", 1 << 16, 0, 0)), data.to)

    def set_up_s1(self, enb=1, source=None):
        """Returns the DATA chunk of the S1 SETUP RESPONSE."""
        self.send(self.data(s1_setup_request(enb)), source)
        answer = self.expect(DATA)
        assert answer.value[12:14] == b"\x20\x11"
        self.acknowledge(answer)
        return answer

    def ping(self, source=None, to=None):
        """A heartbeat, whose answer must come back the same way."""
        info = parameter(1, random.randbytes(8))
        self.send(chunk(HEARTBEAT, info), source, to)
        answer = self.expect(HEARTBEAT_ACK)
        assert answer[1:] == (info, self.tag, source or self.first, to or self.mme)

    def await_confirmation(self, address):
        self.expect(HEARTBEAT, to=address)
        self.ping(address)
