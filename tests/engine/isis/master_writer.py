"""Writes small master files, by the format's own arithmetic and none of the reader's."""

import struct

SHAPES = {
    "packed": ("ihiHHHH", "HHH"),
    "unpacked": ("ihxxiHHHH", "HHH"),
    "FFI packed": ("iiiHIHH", "HII"),
    "FFI unpacked": ("iiiHxxIHH", "HxxII"),
}


def write(
    path, versions, shape="packed", order="<", shift=0, encoding="utf-8", deleted=(), erased=()
):
    """`versions` are pairs of an MFN and its fields, the oldest first. Gives their offsets."""
    head, entry = (struct.Struct(order + form) for form in SHAPES[shape])
    data, pointers, offsets = bytearray(64), dict.fromkeys(erased, -2048 >> shift), []
    for mfn, fields in versions:
        if len(data) % 512 > 512 - head.size:
            data += bytes(-len(data) % 512)
        directory = text = b""
        for tag, value in fields:
            directory += entry.pack(tag, len(text), len(value.encode(encoding)))
            text += value.encode(encoding)
        base = head.size + len(directory)
        text += b" " * (-(base + len(text)) % max(2, 1 << shift))
        offsets.append(len(data))
        pointer = ((len(data) // 512 + 1) * 2048 + 1024 + len(data) % 512) >> shift
        pointers[mfn] = -pointer if mfn in deleted else pointer
        data += head.pack(mfn, base + len(text), 0, 0, base, len(fields), mfn in deleted)
        data += directory + text
    last, (block, position) = max(pointers, default=0), divmod(len(data), 512)
    data[:16] = struct.pack(order + "iiiHH", 0, last + 1, block + 1, position + 1, shift << 8)
    path.write_bytes(data + bytes(-len(data) % 512))
    blocks = (
        struct.pack(order + "128i", n + 1, *(pointers.get(127 * n + i, 0) for i in range(1, 128)))
        for n in range(last // 127 + 1)
    )
    path.with_suffix(".XRF").write_bytes(b"".join(blocks))
    return offsets


def books(count):
    return [
        (n, [(20, f"Tides, part {n}"), (30, "^aLeith^bEbb^bFlow")]) for n in range(1, count + 1)
    ]
