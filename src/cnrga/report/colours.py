"""The colour-blind-safe palette of Okabe and Ito, and each algorithm's colour in all figures."""

import zlib

VERMILION, BLUE, GREEN, ORANGE = "#D55E00", "#0072B2", "#009E73", "#E69F00"
SKY, PURPLE, BLACK, GREY = "#56B4E9", "#CC79A7", "#222222", "#999999"
PALETTE = (VERMILION, BLUE, GREEN, ORANGE, SKY, PURPLE, BLACK, GREY)
SERIES = BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY  # For whatever is no algorithm.
PALE = "#E4E4E4"

ALGORITHMS = ("rp-ogf", "cnrga", "cma-es", "de", "ode", "dpso", "sepso", "random")
_COLOURS = dict(zip(ALGORITHMS, PALETTE, strict=True))
_COLOURS |= {"reshuffled-gene-always": VERMILION, "incremental-box-revisit": BLUE}
SPARE = ("#332288", "#882255", "#999933", "#117733", "#AA4499", "#661100")


def of(algorithm: str) -> str:
    spare = SPARE[zlib.crc32(algorithm.encode()) % len(SPARE)]
    return _COLOURS.get(algorithm, spare)
