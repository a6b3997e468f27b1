"""Machine instructions that numba does not offer. `vectors.py` decides which of them to trust.

Arrays must be contiguous, and their indices are flat and unchecked.
"""

import sys
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import extending, types

from cnrga.support.numba_internals import target_processor

LANES = 64  # Bytes compared at once: the bits of a word.
GROUP = 8  # Words packed at once.
IMPLIED = {"x86-64-v3": "+avx2", "x86-64-v4": "+avx2,+avx512f"}  # If only a name is set.
i1, i8, i32, i64 = (ir.IntType(width) for width in (1, 8, 32, 64))
# Such a function gets the types of a call's arguments, and returns a signature and the code.
intrinsic: Callable[[Callable[..., Any]], Callable[..., Any]] = extending.intrinsic


@intrinsic
def compare_bytes(_: Any, array: Any, start: Any, value: Any) -> Any:
    """`vectors.plain_compare_bytes`, in portable vector code."""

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
    """`vectors.plain_pack`, on `width` words at a time. `squeeze` moves the wanted ones ahead."""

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
