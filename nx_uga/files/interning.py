"""Number the distinct cells of a column, making a Python string only once for each."""

from itertools import takewhile
from typing import Any, NamedTuple

import numpy as np

from nx_uga.core.blocks import empty_block
from nx_uga.core.jit import inline_kernel, inner_kernel, signed
from nx_uga.core.spans import prefetch
from nx_uga.core.types import Indices

PADDING = 8  # spare bytes after the text, which is read eight bytes at a time

# A key is a cell's length and its first and last eight bytes: all there is to a short cell.
_HEAD, _TAIL, _LENGTH, _HASH = range(4)
_PREFIX_MASKS = (np.tri(9, 8, -1, np.uint8) * np.uint8(255)).view(np.int64).ravel()
_ODD = 0x2545F4914F6CDD1D
_BATCH = 256


class _Column(NamedTuple):
    octets: Indices
    edges: Indices
    width: int
    codes: Indices  # by row
    first_rows: Indices  # by code


def number_cells(text: Indices, edges: Indices, width: int, rows: int) -> tuple[Indices, Indices]:
    """Each row's code, and each code's first row. Row i starts at ``edges[i * width]``."""
    # NumPy's large arrays get huge pages and Numba's do not, which random look-ups feel.
    codes, first_rows = np.empty(rows, np.int32), np.empty(rows, np.int64)
    slots, keys = _free_slots(4 * _BATCH), np.empty((_BATCH, 4), np.int64)
    missed = np.empty(_BATCH, np.uint32)
    column, done, count = _Column(_octets(text), edges, width, codes, first_rows), 0, 0
    while True:
        done, count = _assign_codes(column, done, count, keys, missed, slots)
        if done == rows:
            return codes, first_rows[:count]
        crowded, slots = slots, _free_slots(2 * len(slots))
        _move_slots(crowded, slots)


def _free_slots(count: int) -> Indices:
    """Two slots fill a cache line. A key's *home* is such a pair; it stands there or soon after."""
    slots: Any = empty_block((count, 4), np.int64)
    slots[:] = 0
    return slots


def distinct_texts(text: Indices, edges: Indices, cells: Indices) -> tuple[list[str], Indices]:
    """The distinct texts of the cells, nearly in order, and each cell's position among them."""
    text, edges = _packed(text, edges, cells, 0)
    codes, firsts = number_cells(text, edges, 1, len(cells))
    order = _rough_order(text, edges, firsts)
    position = np.empty(len(order), np.int32)
    position[order] = np.arange(len(order))
    text, edges = _packed(text, edges, firsts[order], -1)
    return str(text.data[: edges[-1]], "utf-8").split("\0")[:-1], position[codes]


def joined(text: Indices, edges: Indices, cells: Indices, after: bytes) -> memoryview:
    """The cells one after another, each followed by the byte ``after``."""
    text, edges = _packed(text, edges, cells, ord(after))
    return text.data[: edges[-1]]


def _packed(text: Indices, edges: Indices, cells: Indices, after: int) -> tuple[Indices, Indices]:
    """A table of just these cells. Each gets the last byte ``after``, unless that is negative."""
    new_edges = np.zeros(len(cells) + 1, np.int64)
    np.cumsum(edges[1:][cells] - edges[cells] + (after >= 0), out=new_edges[1:])
    if new_edges[-1] < 2**32:  # the type for which the kernels are compiled already
        new_edges = new_edges.astype(np.uint32)
    new_text = np.full(int(new_edges[-1]) + PADDING, max(after, 0), np.uint8)
    _copy_cells(text, edges, cells, new_text, new_edges)
    return new_text, new_edges


def _rough_order(text: Indices, edges: Indices, cells: Indices) -> Indices:
    """By eight bytes after the prefix that a sample shares, which leaves a sort little to do."""
    sample = [text[edges[k] : edges[k + 1]].tobytes() for k in cells[:: len(cells) // 100 + 1]]
    shared = sum(1 for _ in takewhile(lambda at: len(set(at)) == 1, zip(*sample, strict=False)))
    starts = edges[cells].astype(np.int64) + shared
    lengths = np.clip(edges[1:][cells] - starts, 0, 8)
    keys = _octets(text)[np.minimum(starts, edges[-1])] & _PREFIX_MASKS[lengths]
    return np.argsort(keys.view(">u8").astype(np.uint64))


def _octets(text: Indices) -> Indices:
    """The eight bytes from each position on."""
    return np.ndarray((len(text) - 7,), np.int64, text.data, strides=(1,))


@inner_kernel
def renumber(codes: Indices, new_codes: Indices) -> None:
    """In place, where NumPy would make two copies."""
    for i in range(len(codes)):
        codes[i] = new_codes[np.uint64(codes[i])]


@inner_kernel
def _copy_cells(
    text: Indices, edges: Indices, cells: Indices, new_text: Indices, new_edges: Indices
) -> None:
    for i in range(len(cells)):
        at, out = np.uint64(edges[cells[i]]), np.uint64(new_edges[i])
        for k in range(np.uint64(edges[cells[i] + 1]) - at):
            new_text[out + k] = text[at + k]


@inner_kernel
def _assign_codes(
    column: _Column, row: int, count: int, keys: Indices, missed: Indices, slots: Indices
) -> tuple[int, int]:
    """Goes on until the slots are half full. Returns the next row, and the number of codes.

    Each loop over a batch asks for the memory that the next one reads, so that the waits overlap.
    """
    while row < len(column.codes) and 2 * (count + _BATCH) <= len(slots):
        batch, misses = min(_BATCH, len(column.codes) - row), 0
        for i in range(batch):
            _fill_key(column, row + i, keys[i])
            prefetch(slots, 4 * _home(keys[i, _HASH], slots))
        for i in range(batch):
            code = _code_at_home(keys[i], slots)
            column.codes[np.uint64(row + i)], missed[np.uint64(misses)] = code, i
            misses += code < 0
        for i in missed[:misses]:
            prefetch(slots, 4 * _home(keys[i, _HASH], slots) + 8)
        for i in missed[:misses]:
            count = _look_up(column, row + i, keys[i], slots, count)
        row += batch
    return row, count


@inline_kernel
def _home(hashed: int, slots: Indices) -> int:
    return hashed & len(slots) - 2


@inline_kernel
def _differs(slot: Indices, key: Indices) -> int:
    return slot[_HEAD] ^ key[_HEAD] | slot[_TAIL] ^ key[_TAIL] | slot[_LENGTH] ^ key[_LENGTH]


@inline_kernel
def _code_at_home(key: Indices, slots: Indices) -> int:
    """-1 unless the key is short and is found there."""
    home = _home(key[_HASH], slots)
    side = slots[np.uint64(home), _HASH] >> 32 != key[_HASH]  # a branch would be mispredicted
    slot = slots[np.uint64(home + side)]
    return -1 if _differs(slot, key) | (key[_LENGTH] > 16) else (slot[_HASH] & 0xFFFFFFFF) - 1


@inline_kernel
def _fill_key(column: _Column, row: int, key: Indices) -> None:
    octets, cell = column.octets, np.uint64(row * column.width)
    at, end = signed(column.edges[cell]), signed(column.edges[cell + np.uint64(1)])
    head = octets[np.uint64(at)] & _PREFIX_MASKS[np.uint64(min(end - at, 8))]
    tail = octets[np.uint64(max(end - 8, at))] * (end - at > 8)
    mixed = head * _ODD
    for middle in range(at + 8, end - 8, 8):
        mixed = (mixed ^ mixed >> 29 ^ octets[middle]) * _ODD
    mixed = (mixed ^ mixed >> 29 ^ tail) * _ODD
    key[_HEAD], key[_TAIL], key[_LENGTH] = head, tail, end - at
    key[_HASH] = (mixed ^ mixed >> 29) * _ODD >> 33 & 0x7FFFFFFF


@inline_kernel
def _look_up(column: _Column, row: int, key: Indices, slots: Indices, count: int) -> int:
    """Returns the new count. A slot's last entry is its hash, then its code + 1."""
    place = _home(key[_HASH], slots)
    while True:
        slot = slots[np.uint64(place & len(slots) - 1)]
        differs = slot[_HASH] >> 32 ^ key[_HASH] | _differs(slot, key)
        if slot[_HASH] == 0:
            for part in range(_HASH):
                slot[part] = key[part]
            column.first_rows[count] = row
            count += 1
            slot[_HASH] = key[_HASH] << 32 | count
            break
        if not differs and (key[_LENGTH] <= 16 or _same_middle(column, row, slot)):
            break
        place += 1
    column.codes[row] = (slot[_HASH] & 0xFFFFFFFF) - 1
    return count


@inline_kernel
def _same_middle(column: _Column, row: int, slot: Indices) -> bool:
    known = column.first_rows[(slot[_HASH] & 0xFFFFFFFF) - 1]
    one, other = column.edges[known * column.width], column.edges[row * column.width]
    differs = 0
    for middle in range(8, slot[_LENGTH] - 8, 8):
        differs |= column.octets[one + middle] ^ column.octets[other + middle]
    return differs == 0


@inner_kernel
def _move_slots(slots: Indices, larger: Indices) -> None:
    for old in range(len(slots)):
        if slots[old, _HASH]:
            slot = _home(slots[old, _HASH] >> 32, larger)
            while larger[slot, _HASH]:
                slot = (slot + 1) & (len(larger) - 1)
            for part in range(4):
                larger[slot, part] = slots[old, part]
