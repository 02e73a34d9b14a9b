"""Shows what a VFD, LED or LCD display showed, from the bus of its driver chip.

Assign the channels of the chip's pins, and set either "chip" (such as tm1637) or "board" (a
built-in board, or the path of a board file). `vfdtool chips` and `vfdtool boards` list the names,
and `vfdtool identify` finds the chip and the pins in a capture.
"""

from .pd import Decoder

__all__ = ["Decoder"]
