"""Shows the calls of a Neat program as its source has them, and stops where a check fails.

The C backend passes a string `text` as `text$length`, `text$ptr` and `text$base`, joins them in a
local variable `text`, and has temporaries such as `_v12`.
"""

import re
from typing import Callable, Iterator, List, Optional

import gdb
from gdb.FrameDecorator import FrameDecorator

TEMPORARY = re.compile(r"_[vst]\d+$")


def variables_of(frame: gdb.Frame) -> List[gdb.Symbol]:
    """Those in scope, the innermost first."""
    try:
        block = frame.block()
    except RuntimeError:
        return []
    symbols: List[gdb.Symbol] = []
    while block is not None:
        symbols += [symbol for symbol in block if symbol.is_argument or symbol.is_variable]
        block = None if block.function else block.superblock
    return symbols


def parameters_of(frame: gdb.Frame) -> List[gdb.Symbol]:
    symbols = variables_of(frame)
    by_name = {symbol.name: symbol for symbol in symbols}
    names = [symbol.name.split("$")[0] for symbol in symbols if symbol.is_argument]
    shown = [name for name in dict.fromkeys(names) if not TEMPORARY.match(name)]
    return [by_name[name] for name in shown if name in by_name]


def locals_of(frame: gdb.Frame) -> List[gdb.Symbol]:
    joined = {symbol.name.split("$")[0] for symbol in variables_of(frame) if "$" in symbol.name}
    return [
        symbol
        for symbol in variables_of(frame)
        if not (symbol.is_argument or symbol.name in joined or TEMPORARY.match(symbol.name))
    ]


class Variable:
    """As a frame decorator lists it. gdb reads the value itself."""

    def __init__(self, symbol: gdb.Symbol) -> None:
        self.described = symbol

    def symbol(self) -> gdb.Symbol:
        return self.described

    def value(self) -> None:
        return None


class Call(FrameDecorator):
    def function(self) -> object:
        name = super().function()
        # This is the return address, which after a call that never returns is in the next function.
        if isinstance(name, int):
            name = self.inferior_frame().name() or name
        # The symbol of a template instance ends in a hash.
        return name.split("$")[0] if isinstance(name, str) else name

    def frame_args(self) -> List[Variable]:
        return [Variable(symbol) for symbol in parameters_of(self.inferior_frame())]

    def frame_locals(self) -> List[Variable]:
        return [Variable(symbol) for symbol in locals_of(self.inferior_frame())]


class CallFilter:
    name = "neat"
    priority = 100
    enabled = True

    def filter(self, frames: Iterator[FrameDecorator]) -> Iterator[FrameDecorator]:
        return map(Call, frames)


class Listing(gdb.Command):
    """List the variables of the selected call, or those whose names match a regular expression."""

    def __init__(self, noun: str, empty: str, select: Callable[[gdb.Frame], List[gdb.Symbol]]):
        super().__init__(f"info {noun}", gdb.COMMAND_STATUS)
        self.empty = empty
        self.select = select

    def invoke(self, pattern: str, _from_terminal: bool) -> None:
        try:
            frame = gdb.selected_frame()
            symbols = [symbol for symbol in self.select(frame) if re.search(pattern, symbol.name)]
        except (gdb.error, re.error) as error:
            raise gdb.GdbError(str(error)) from error
        for symbol in symbols:
            try:
                shown = str(symbol.value(frame))
            except gdb.error as error:
                shown = f"<error: {error}>"
            gdb.write(f"{symbol.name} = {shown}\n")
        if not symbols:
            gdb.write(f"{self.empty}\n")


def innermost_neat_call() -> Optional[gdb.Frame]:
    frame = gdb.newest_frame()
    while frame is not None:
        source = frame.find_sal().symtab
        if source is not None and source.filename.endswith(".nt"):
            return frame
        frame = frame.older()
    return None


class Failure(gdb.Breakpoint):
    """A failed check has printed its message when it comes to print the backtrace."""

    def __init__(self) -> None:
        super().__init__("neat_backtrace_print", internal=True)
        self.silent = True
        gdb.events.stop.connect(self.show)

    def show(self, event: gdb.StopEvent) -> None:
        frame = innermost_neat_call() if self in getattr(event, "breakpoints", []) else None
        if frame is not None:
            frame.select()
            gdb.execute("frame")


def install() -> None:
    gdb.frame_filters[CallFilter.name] = CallFilter()
    Listing("args", "No arguments.", parameters_of)
    Listing("locals", "No locals.", locals_of)
    Failure()
    # The C backend's own routines, such as those that copy and free.
    gdb.execute("skip file <stdin>", to_string=True)
