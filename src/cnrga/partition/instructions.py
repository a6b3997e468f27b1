"""Machine instructions that numba does not offer. LLVM finds their equivalent on any processor.

Arrays must be contiguous, and their indices are flat and unchecked.
"""

import sys
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core.cgutils import get_or_insert_function

LANES = 64  # Bytes compared at once: the bits of a word.
GROUP = 8  # Words packed at once.
i1, i8, i32, i64 = (ir.IntType(width) for width in (1, 8, 32, 64))
# Such a function gets the types of a call's arguments, and returns a signature and the code.
intrinsic: Callable[[Callable[..., Any]], Callable[..., Any]] = extending.intrinsic


@intrinsic
def compare_bytes(_: Any, array: Any, start: Any, value: Any) -> Any:
    """Two words, whose bit k says if the byte `start + k` is below `value`, and if it equals it."""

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


@intrinsic
def pack(
    _: Any, bits: Any, labels: Any, masks: Any, flip: Any, k: Any, out: Any, named: Any, at: Any
) -> Any:
    """Of the group of words from k on, keep `bits & (masks ^ flip)` where that is not 0.

    These go to `out[at:]`, and their labels to `named[at:]`. A whole group is overwritten in both.
    Returns the number of words kept, and of the bits set in them.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        *sources, flip, k, out, named, at = _unwrapped(context, builder, signature, arguments)
        group, name = ir.VectorType(i64, GROUP), f"v{GROUP}i64"
        bits, labels, masks = (
            builder.load(_address(builder, data, k, group), align=8) for data in sources
        )
        bits = builder.and_(bits, builder.xor(masks, _repeated(builder, flip, GROUP)))
        wanted, any_rest = builder.icmp_unsigned("!=", bits, group(None)), group(ir.Undefined)
        for words, data in ((bits, out), (labels, named)):
            compress = f"experimental.vector.compress.{name}"
            packed = _call(builder, compress, group, words, wanted, any_rest)
            builder.store(packed, _address(builder, data, at, group), align=8)
        kept = builder.ctpop(builder.zext(builder.bitcast(wanted, ir.IntType(GROUP)), i64))
        counts = _call(builder, f"ctpop.{name}", group, bits)
        total = _call(builder, f"vector.reduce.add.{name}", i64, counts)
        return context.make_tuple(builder, signature.return_type, [kept, total])

    arguments = bits, labels, masks, types.uint64, types.int64, out, named, types.int64
    return types.UniTuple(types.int64, 2)(*arguments), generate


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


def _repeated(builder: Any, value: Any, count: int) -> Any:
    single = builder.insert_element(ir.VectorType(value.type, count)(None), value, i32(0))
    return builder.shuffle_vector(single, single, ir.VectorType(i32, count)(None))


def _call(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    shape = ir.FunctionType(result, [argument.type for argument in arguments])
    return builder.call(get_or_insert_function(builder.module, shape, f"llvm.{name}"), arguments)
