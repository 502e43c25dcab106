"""gRPC over HTTP/2, written frame by frame, for tests that must choose the order of the bytes."""

import collections
import socket

HEALTH = "/grpc.health.v1.Health/"
SOLVER = "/saddle.v1.SolverService/"
REFLECTION = "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo"
SERVING = b"\x08\x01"

DATA, HEADERS, RESET, SETTINGS, PING, GOAWAY, WINDOW_UPDATE, CONTINUATION = 0, 1, 3, 4, 6, 7, 8, 9
END_STREAM, ACK, END_HEADERS = 1, 1, 4
FIRST_WINDOW, LARGEST_FRAME = 65_535, 16_384


def field(name, value):
    """A header in HPACK's plainest form."""
    return bytes([0, len(name)]) + name.encode() + bytes([len(value)]) + value.encode()


def text_field(number, size):
    """A protobuf message with one string of that size."""
    head, left = bytearray([number << 3 | 2]), size
    while left > 127:
        head.append(left & 127 | 128)
        left >>= 7
    return bytes([*head, left]) + b"a" * size


def framed(message):
    return b"\0" + len(message).to_bytes(4, "big") + message


class Connection:
    def __init__(self, address):
        host, port = address.split(":")
        self.socket = socket.create_connection((host, int(port)), timeout=60)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.reader, self.newest, self.ended = self.socket.makefile("rb"), -1, set()
        self.first_window, self.credit = FIRST_WINDOW, collections.Counter()
        self.replies = collections.defaultdict(bytes)
        self.socket.sendall(b"PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n")
        self.frame(SETTINGS, 0, 0)
        while self.receive() != SETTINGS:
            pass

    def close(self):
        self.reader.close()
        self.socket.close()

    def frame(self, kind, flags, stream, payload=b""):
        head = len(payload).to_bytes(3, "big") + bytes([kind, flags]) + stream.to_bytes(4, "big")
        self.socket.sendall(head + payload)

    def receive(self):
        head = self.reader.read(9)
        assert head, "the server has hung up"
        kind, flags, stream = head[3], head[4], int.from_bytes(head[5:], "big")
        payload = self.reader.read(int.from_bytes(head[:3], "big"))
        if kind == SETTINGS and not flags & ACK:
            for at in range(0, len(payload), 6):
                if payload[at:at + 2] == b"\0\4":
                    self.first_window = int.from_bytes(payload[at + 2:at + 6], "big")
            self.frame(SETTINGS, ACK, 0)
        elif kind == PING and not flags & ACK:
            self.frame(PING, ACK, 0, payload)
        elif kind == WINDOW_UPDATE:
            self.credit[stream] += int.from_bytes(payload, "big")
        elif kind in (DATA, HEADERS):
            self.replies[stream] += payload
        if kind == RESET or (kind == HEADERS and flags & END_STREAM):
            self.ended.add(stream)
        return kind

    def call(self, path, token="", more=b""):
        """Opens a stream, with its headers in two frames. `more` comes at their end."""
        self.newest += 2
        headers = b"".join(field(*pair) for pair in (
            (":method", "POST"), (":scheme", "http"), (":path", path), (":authority", "localhost"), ("te", "trailers"),
            ("content-type", "application/grpc"), ("authorization", f"Bearer {token}")))
        self.frame(HEADERS, 0, self.newest, headers)
        self.frame(CONTINUATION, END_HEADERS, self.newest, more)
        return self.newest

    def send(self, stream, data):
        """Stops early if the server ends the call."""
        left = memoryview(data)
        while left and stream not in self.ended:
            room = min(FIRST_WINDOW + self.credit[0], self.first_window + self.credit[stream], LARGEST_FRAME)
            if room <= 0:
                self.receive()
                continue
            piece, left = left[:room], left[room:]
            self.frame(DATA, 0, stream, bytes(piece))
            self.credit.subtract({0: len(piece), stream: len(piece)})

    def reply(self, stream):
        """The bytes of the headers, messages and trailers, once the call has ended."""
        while stream not in self.ended:
            self.receive()
        return self.replies[stream]
