"""OpenStreetMap files. `nodes` maps ids to (longitude, latitude), and each way is (node ids, tags)."""

import struct
import zlib
from xml.sax.saxutils import quoteattr


def as_xml(nodes, ways):
    lines = [f'<node id="{node}" lon="{x:.7f}" lat="{y:.7f}"/>' for node, (x, y) in nodes.items()]
    for number, (refs, tags) in enumerate(ways, 1):
        lines += [f'<way id="{number}">', *(f'<nd ref="{ref}"/>' for ref in refs),
                  *(f'<tag k="{key}" v={quoteattr(value)}/>' for key, value in tags.items()), "</way>"]
    return "\n".join(['<?xml version="1.0"?>', '<osm version="0.6">', *lines, "</osm>"]).encode()


def varint(number):
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + varint(number >> 7)


def field(number, value):
    """Of Protobuf: a whole number, or bytes."""
    if isinstance(value, int):
        return varint(number << 3) + varint(value)
    return varint(number << 3 | 2) + varint(len(value)) + value


def deltas(numbers):
    return b"".join(varint(2 * (b - a) if b >= a else 2 * (a - b) - 1) for a, b in zip([0, *numbers], numbers))


def blob(kind, data):
    body = field(2, len(data)) + field(3, zlib.compress(data))
    header = field(1, kind) + field(3, len(body))
    return struct.pack(">I", len(header)) + header + body


def as_pbf(nodes, ways, block=8000):
    parts = [blob(b"OSMHeader", field(4, b"OsmSchema-V0.6") + field(4, b"DenseNodes"))]
    ids = sorted(nodes)
    for first in range(0, len(ids), block):
        some = ids[first:first + block]
        east, north = ([round(1e7 * nodes[node][axis]) for node in some] for axis in (0, 1))
        dense = field(1, deltas(some)) + field(8, deltas(north)) + field(9, deltas(east))
        parts.append(blob(b"OSMData", field(1, field(1, b"")) + field(2, field(2, dense))))
    for first in range(0, len(ways), block):
        words, group = {"": 0}, []
        for number, (refs, tags) in enumerate(ways[first:first + block], first + 1):
            keys, values = (b"".join(varint(words.setdefault(word, len(words))) for word in side)
                            for side in (tags, tags.values()))
            group.append(field(3, field(1, number) + field(2, keys) + field(3, values) + field(8, deltas(refs))))
        table = b"".join(field(1, word.encode()) for word in words)
        parts.append(blob(b"OSMData", field(1, table) + field(2, b"".join(group))))
    return b"".join(parts)


def named_town():
    """Returns the nodes and ways of five streets that cross five avenues, about 100 m apart. Node 11 is the south-west
    corner, and node 33 is the centre. A service road with no name leads from node 55 to node 99."""
    nodes = {10 * row + column: (8 + column / 750, 47 + row / 1100) for row in range(1, 6) for column in range(1, 6)}
    ways = [([55, 99], {"highway": "service"})]
    for i, tree in enumerate(("Ash", "Beech", "Cedar", "Elm", "Fir"), 1):
        ways.append(([10 * i + k for k in range(1, 6)], {"highway": "residential", "name": f"{tree} Street"}))
        ways.append(([10 * k + i for k in range(1, 6)], {"highway": "residential", "name": f"{tree} Avenue"}))
    return {**nodes, 99: (8 + 5.2 / 750, 47 + 5 / 1100)}, ways
