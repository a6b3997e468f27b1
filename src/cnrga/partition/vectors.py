"""The sampler's vector operations: as machine instructions, and in plain versions.

A compiler can get vector code wrong, and the regions would be wrong in silence. So whenever the
sampler is compiled, each operation is first held to its plain version, which takes its place if
they disagree. Arrays must be contiguous, and their indices are flat and unchecked.
"""

import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import product
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.extending import overload

from cnrga.support.jit import LIGHT, light_kernel, target_processor

LANES = 64  # Bytes compared at once: the bits of a word.
GROUP = 8  # Words packed at once.
IMPLIED = {"x86-64-v3": "+avx2", "x86-64-v4": "+avx2,+avx512f"}  # If only a name is set.
i1, i8, i32, i64 = (ir.IntType(width) for width in (1, 8, 32, 64))
# Such a function gets the types of a call's arguments, and returns a signature and the code.
intrinsic: Callable[[Callable[..., Any]], Callable[..., Any]] = extending.intrinsic

Operation = Callable[..., tuple[Any, Any]]


@intrinsic
def vector_compare_bytes(_: Any, array: Any, start: Any, value: Any) -> Any:
    """`plain_compare_bytes`, in portable vector code."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data, start, value = _unwrapped(context, builder, signature, arguments)
        lanes = builder.load(_address(builder, data, start, ir.VectorType(i8, LANES)), align=1)
        if sys.byteorder == "big":  # There the first lane would become the highest bit.
            backwards = ir.VectorType(i32, LANES)(list(range(LANES))[::-1])
            lanes = builder.shuffle_vector(lanes, lanes, backwards)
        values = _repeated(builder, value, LANES)
        answers = [builder.icmp_unsigned(test, lanes, values) for test in ("<", "==")]
        words = [builder.bitcast(answer, i64) for answer in answers]
        return context.make_tuple(builder, signature.return_type, words)

    return types.UniTuple(types.uint64, 2)(array, types.int64, types.uint8), generate


def has_feature(name: str) -> bool:
    """Whether kernels are compiled for a processor that has it, such as x86's "avx2"."""
    processor, features = target_processor()
    return f"+{name}" in (features or IMPLIED.get(processor, "")).split(",")


def _packing(width: int, squeeze: Callable[[Any, Any, Any], Any]) -> Callable[..., Any]:
    """`plain_pack`, on `width` words at a time. `squeeze` moves the wanted ones ahead."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        *sources, flip, k, out, named, first = _unwrapped(context, builder, signature, arguments)
        vector, name = ir.VectorType(i64, width), f"v{width}i64"
        at, counts = first, vector(None)
        for start in range(0, GROUP, width):
            places = (
                _address(builder, data, builder.add(k, i64(start)), vector) for data in sources
            )
            bits, labels, masks = (builder.load(place, align=8) for place in places)
            bits = builder.and_(bits, builder.xor(masks, _repeated(builder, flip, width)))
            wanted = builder.icmp_unsigned("!=", bits, vector(None))
            for words, data in ((bits, out), (labels, named)):
                packed = squeeze(builder, words, wanted)
                builder.store(packed, _address(builder, data, at, vector), align=8)
            at = builder.add(at, builder.ctpop(_as_number(builder, wanted)))
            counts = builder.add(counts, _call(builder, f"ctpop.{name}", vector, bits))
        total = _call(builder, f"vector.reduce.add.{name}", i64, counts)
        return context.make_tuple(builder, signature.return_type, [builder.sub(at, first), total])

    def pack(
        _: Any, bits: Any, labels: Any, masks: Any, flip: Any, k: Any, out: Any, named: Any, at: Any
    ) -> Any:
        arguments = bits, labels, masks, types.uint64, types.int64, out, named, types.int64
        return types.UniTuple(types.int64, 2)(*arguments), generate

    return intrinsic(pack)


def _compress(builder: Any, words: Any, wanted: Any) -> Any:
    """One instruction with AVX-512. Elsewhere it is slow, and LLVM gets it wrong for Arm's SVE."""
    name, any_rest = f"experimental.vector.compress.v{GROUP}i64", words.type(ir.Undefined)
    return _call(builder, name, words.type, words, wanted, any_rest)


def _permute(builder: Any, words: Any, wanted: Any) -> Any:
    """AVX2 reorders the eight halves of four words. A table has the order for each choice."""
    halves = ir.VectorType(i32, 8)
    kept = ([half for half in range(8) if choice >> half // 2 & 1] for choice in range(16))
    orders = ir.ArrayType(halves, 16)([halves(own + [0] * (8 - len(own))) for own in kept])
    if (table := builder.module.globals.get("orders")) is None:
        table = ir.GlobalVariable(builder.module, orders.type, "orders")
        table.linkage, table.global_constant, table.initializer = "internal", True, orders
    order = builder.load(builder.gep(table, [i64(0), _as_number(builder, wanted)]))
    moved = _call(builder, "x86.avx2.permd", halves, builder.bitcast(words, halves), order)
    return builder.bitcast(moved, words.type)


pack_with_avx512, pack_with_avx2 = _packing(GROUP, _compress), _packing(4, _permute)


@intrinsic
def prefetch(_: Any, array: Any, index: Any) -> Any:
    """Start to load an element into the cache. An index beyond the array does no harm."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data, index = _unwrapped(context, builder, signature, arguments)
        address = _address(builder, data, index, i8)
        to_read, to_keep, is_data = i32(0), i32(3), i32(1)
        _call(builder, "prefetch.p0", ir.VoidType(), address, to_read, to_keep, is_data)
        return context.get_dummy_value()

    return types.void(array, types.int64), generate


@intrinsic
def count_bits(_: Any, word: Any) -> Any:
    """How many bits of the word are set."""
    return types.int64(types.uint64), lambda _, builder, __, words: builder.ctpop(*words)


@intrinsic
def lowest_bit(_: Any, word: Any) -> Any:
    """The position of the lowest bit that is set."""
    return types.uint64(types.uint64), lambda _, builder, __, words: builder.cttz(*words, i1(0))


def _unwrapped(context: Any, builder: Any, signature: Any, arguments: Any) -> list[Any]:
    """The arguments, with each array replaced by the pointer to its data."""
    return [
        context.make_array(kind)(context, builder, value).data
        if isinstance(kind, types.Array)
        else value
        for kind, value in zip(signature.args, arguments, strict=True)
    ]


def _address(builder: Any, data: Any, index: Any, kind: Any) -> Any:
    return builder.bitcast(builder.gep(data, [index]), kind.as_pointer())


def _as_number(builder: Any, flags: Any) -> Any:
    return builder.zext(builder.bitcast(flags, ir.IntType(flags.type.count)), i64)


def _repeated(builder: Any, value: Any, count: int) -> Any:
    single = builder.insert_element(ir.VectorType(value.type, count)(None), value, i32(0))
    return builder.shuffle_vector(single, single, ir.VectorType(i32, count)(None))


def _call(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    shape = ir.FunctionType(result, [argument.type for argument in arguments])
    return builder.call(builder.module.declare_intrinsic(f"llvm.{name}", fnty=shape), arguments)


@light_kernel
def plain_compare_bytes(array: Any, start: int, value: int) -> tuple[Any, Any]:
    """Two words, whose bit k says if the byte `start + k` is below `value`, and if it equals it."""
    below = equal = np.uint64(0)
    for k in range(LANES):
        byte = array.flat[np.int64(start) + k]
        below |= np.uint64(byte < value) << np.uint64(k)
        equal |= np.uint64(byte == value) << np.uint64(k)
    return below, equal


@light_kernel
def plain_pack(
    bits: Any, labels: Any, masks: Any, flip: Any, k: int, out: Any, named: Any, at: int
) -> tuple[int, int]:
    """Of the group of words from k on, keep `bits & (masks ^ flip)` where that is not 0.

    These go to `out[at:]`, and their labels to `named[at:]`. A whole group may be overwritten.
    Returns the number of words kept, and of the bits set in them.
    """
    kept = total = 0
    for lane in range(GROUP):
        source, target = np.uint64(k + lane), np.uint64(at + kept)
        word = bits[source] & (masks[source] ^ flip)
        out[target], named[target] = word, labels[source]
        kept, total = kept + (word != 0), total + count_bits(word)
    return kept, total


def comparisons(operation: Operation) -> Iterator[Any]:
    """Every value against every byte, in many lanes."""
    array = np.random.default_rng(0).permutation(512).astype(np.uint8).reshape(2, 256)
    for start, value in product(range(0, 512, LANES), range(256)):
        yield operation(array, np.uint64(start), np.uint8(value))


def packings(operation: Operation) -> Iterator[Any]:
    """Every choice of the words to keep."""
    rng = np.random.default_rng(0)
    for choice, flip in product(product([0, 1], repeat=GROUP), [np.uint64(0), ~np.uint64(0)]):
        bits, labels, masks, out, named = rng.integers(2**64, size=(5, 2 * GROUP), dtype=np.uint64)
        masks[GROUP:][np.equal(choice, 0)] = flip
        kept, total = operation(bits, labels, masks, flip, GROUP, out, named, 3)
        yield kept, total, out[: 3 + kept].tolist(), named[: 3 + kept].tolist()


def trusted(
    plain: Operation, tuned: Operation | None, results: Callable[[Operation], Iterable[Any]]
) -> Operation:
    """`tuned`, if the processor has one and its results are those of `plain`."""
    if tuned is None:
        return plain
    if [*results(numba.njit(lambda *arguments: tuned(*arguments)))] == [*results(plain)]:
        return tuned
    warnings.warn(
        f"numba miscompiles a vector operation here, so cnrga uses the slower {plain.__name__}",
        stacklevel=1,
    )
    return plain


def _chosen_when_compiled(choose: Callable[[], Operation]) -> Operation:
    """Kernels that come from the cache have passed the check, and need not wait for it."""
    choose = cache(choose)

    def operation(*arguments: Any) -> Any:
        raise TypeError("only a kernel can call this")

    def implementation(*arguments: Any) -> Operation:
        chosen = choose()
        return lambda *arguments: chosen(*arguments)

    overload(operation, jit_options=LIGHT, strict=False)(implementation)
    return operation


def tuned_pack() -> Operation | None:
    if has_feature("avx512f"):
        return pack_with_avx512
    return pack_with_avx2 if has_feature("avx2") else None


compare_bytes = _chosen_when_compiled(
    lambda: trusted(plain_compare_bytes, vector_compare_bytes, comparisons)
)
pack = _chosen_when_compiled(lambda: trusted(plain_pack, tuned_pack(), packings))
