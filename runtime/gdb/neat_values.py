"""Prints Neat's values. compiler/lower/emit/debug-types.ts describes the types that it meets."""

import re
from itertools import count, takewhile
from typing import Dict, Iterator, List, Optional, Set, Tuple, Union

import gdb

Child = Tuple[str, Union[gdb.Value, str]]

# A value can lead to every object of the program, so one `print` opens only this many.
MOST_OBJECTS = 100
# Before its declaration has run, a variable holds any bytes.
INVALID = "<invalid>"


def source_name(identifier: Optional[str]) -> str:
    """Undoes the backends' spelling: `int$5b$5d$$2` is `int[]`, and a no-break space a space."""
    spelled = (identifier or "").split("$$")[0].replace("\xa0", " ").encode()
    return re.sub(rb"\$([0-9a-f]{2})", lambda mark: bytes([int(mark[1], 16)]), spelled).decode()


def field_names(record: gdb.Type) -> List[str]:
    if record.code != gdb.TYPE_CODE_STRUCT:
        return []
    return [field.name for field in record.fields() if field.name]


def is_hidden(field_name: str) -> bool:
    return field_name in ("__count", "V__count")


def is_reference(value: gdb.Value) -> bool:
    is_marked = (value.type.name or "").startswith("reference$$")
    return is_marked or value.type.strip_typedefs().code == gdb.TYPE_CODE_REF


def word_at(address: int) -> int:
    return int.from_bytes(gdb.selected_inferior().read_memory(address, 8), "little")


def fields_of(record: gdb.Value) -> Iterator[Child]:
    for name in field_names(record.type.strip_typedefs()):
        if not is_hidden(name):
            yield name, record[name]


class Classes:
    """The class of each method table in the running program."""

    known: Optional[Dict[int, gdb.Type]] = None

    @classmethod
    def of_table(cls, table: int) -> Optional[gdb.Type]:
        if cls.known is None:
            # Each rebuild that adds classes has a list of its own, with the next number.
            names = (f"neat_classes_{number}" if number else "neat_classes" for number in count())
            lists = takewhile(lambda found: found is not None, map(gdb.lookup_global_symbol, names))
            tables = [value for symbol in lists for _, value in fields_of(symbol.value())]
            cls.known = {int(table): table.type for table in tables}
        return cls.known.get(table)

    @classmethod
    def forget(cls, _event: object) -> None:
        cls.known = None


def real_object(reference: gdb.Value) -> Optional[gdb.Value]:
    """`reference`, which is of a class or an interface, with the type of its real class."""
    address = int(reference)
    try:
        if is_interface(reference.type.strip_typedefs().target()):
            address -= word_at(address)
        pointer = Classes.of_table(word_at(address))
    except (gdb.MemoryError, OverflowError):
        return None
    return None if pointer is None else gdb.Value(address).cast(pointer)


def is_class(record: gdb.Type) -> bool:
    return any(map(is_hidden, field_names(record)[:1]))


def is_interface(record: gdb.Type) -> bool:
    return field_names(record) in (["__offset"], ["V__offset"])


class Plain:
    """Shows a text, or lets gdb show another value."""

    def __init__(self, shown: Union[gdb.Value, str]) -> None:
        self.shown = shown

    def to_string(self) -> Union[gdb.Value, str]:
        return self.shown


class Text:
    def __init__(self, array: gdb.Value) -> None:
        self.array = array

    def to_string(self) -> object:
        return self.array["ptr"].lazy_string(encoding="utf-8", length=int(self.array["length"]))

    def display_hint(self) -> str:
        return "string"


class Array:
    def __init__(self, array: gdb.Value) -> None:
        self.array = array

    def children(self) -> Iterator[Child]:
        for index in range(int(self.array["length"])):
            yield f"[{index}]", self.array["ptr"][index]

    def to_string(self) -> str:
        name = source_name(self.array.type.strip_typedefs().tag)
        return f"{name} of length {self.array['length']}"

    def display_hint(self) -> str:
        return "array"


class Map:
    def __init__(self, table: gdb.Value) -> None:
        self.table = table

    def children(self) -> Iterator[Child]:
        entries, removed = self.table["entries"], self.table["removed"]
        parts = field_names(entries.type.target())
        for number in range(int(self.table["used"])):
            if removed and removed[number]:
                continue
            for part in ("key", "value"):
                yield f"{part}{number}", entries[number][part] if part in parts else "()"

    def to_string(self) -> str:
        return f"{source_name(self.table.type.tag)} of length {self.table['size']}"

    def display_hint(self) -> str:
        return "map"


class Record:
    """A struct under the name of its type."""

    def __init__(self, record: gdb.Value) -> None:
        self.record = record

    def children(self) -> Iterator[Child]:
        return fields_of(self.record)

    def to_string(self) -> str:
        return source_name(self.record.type.strip_typedefs().tag)


class Object(Record):
    # gdb prints each field before it asks for the next, so these follow one `print`.
    depth = 0
    opened: Set[int] = set()

    def children(self) -> Iterator[Child]:
        Object.opened.add(int(self.record.address))
        Object.depth += 1
        try:
            yield from fields_of(self.record)
        finally:
            Object.depth -= 1
            if Object.depth == 0:
                Object.opened.clear()


def object_printer(reference: gdb.Value) -> object:
    if int(reference) == 0:
        return Plain("null")
    real = real_object(reference)
    if real is None:
        return Plain(INVALID)
    printer = Object(real.dereference())
    if int(real) in Object.opened or len(Object.opened) >= MOST_OBJECTS:
        return Plain(f"{printer.to_string()} at {int(real):#x}")
    return printer


def array_printer(array: gdb.Value) -> object:
    length, elements = int(array["length"]), array["ptr"]
    element = elements.type.target().strip_typedefs()
    if element.code == gdb.TYPE_CODE_VOID:
        return Plain(Array(array).to_string())
    if length < 0:
        return Plain(INVALID)
    if length > 0:
        gdb.selected_inferior().read_memory(int(elements) + (length - 1) * element.sizeof, 1)
    return Text(array) if element.name == "char" else Array(array)


def map_printer(pointer: gdb.Value) -> object:
    if int(pointer) == 0:
        return Plain(f"{source_name(pointer.type.strip_typedefs().target().tag)} of length 0")
    table = pointer.dereference()
    return Map(table) if 0 <= int(table["size"]) <= int(table["used"]) < 2**32 else Plain(INVALID)


def sum_printer(value: gdb.Value) -> object:
    tag, members = int(value["tag"]), value["tag"].type.fields()
    if not 0 < tag <= len(members):
        return Plain("<never assigned>" if tag == 0 else INVALID)
    field = f"_{tag - 1}"
    has_payload = "members" in field_names(value.type.strip_typedefs())
    if not has_payload or field not in value["members"].type.keys():
        return Plain(source_name(members[tag - 1].name).replace("nullptr_t", "null"))
    member = value["members"][field]
    is_record = member.type.strip_typedefs().code == gdb.TYPE_CODE_STRUCT
    return printer_of(member) or (Record(member) if is_record else Plain(member))


def enum_printer(value: gdb.Value, enum: gdb.Type) -> Optional[object]:
    names = [entry.name for entry in enum.fields() if entry.enumval == int(value)]
    return Plain(source_name(names[0])) if names and "$" in names[0] else None


def reference_printer(reference: gdb.Value) -> object:
    value = reference.referenced_value()
    value.fetch_lazy()
    return printer_of(value) or Plain(value)


def record_printer(value: gdb.Value, record: gdb.Type) -> Optional[object]:
    fields = field_names(record)
    name = source_name(record.tag)
    if fields == ["length", "ptr", "base"] and (name == "string" or name.endswith("[]")):
        return array_printer(value)
    if fields[:1] == ["tag"] and source_name(record["tag"].type.tag).endswith(").tag"):
        return sum_printer(value)
    if (is_class(record) or is_interface(record)) and value.address is not None:
        return object_printer(value.address)
    return None


def pointer_printer(value: gdb.Value, target: gdb.Type) -> Optional[object]:
    if is_class(target) or is_interface(target):
        return object_printer(value)
    is_map = field_names(target) == ["size", "entries", "used", "removed"]
    return map_printer(value) if is_map and source_name(target.tag).endswith("]") else None


def printer_of(value: gdb.Value) -> Optional[object]:
    kind = value.type.strip_typedefs()
    if is_reference(value):
        return reference_printer(value)
    if kind.code == gdb.TYPE_CODE_PTR:
        return pointer_printer(value, kind.target())
    if kind.code == gdb.TYPE_CODE_STRUCT:
        return record_printer(value, kind)
    if kind.code == gdb.TYPE_CODE_ENUM:
        return enum_printer(value, kind)
    if kind.code == gdb.TYPE_CODE_BOOL and kind.name == "bit":
        return Plain("true" if int(value) & 1 else "false")
    return Plain(str(int(value))) if value.type.name in ("ubyte", "u8") else None


def look_up(value: gdb.Value) -> Optional[object]:
    if value.is_optimized_out:
        return None
    try:
        return printer_of(value)
    except (gdb.MemoryError, OverflowError):
        return Plain(INVALID)


class Real(gdb.Function):
    """$real(OBJECT) has the type of the object's real class, and so all of its fields."""

    def __init__(self) -> None:
        super().__init__("real")

    def invoke(self, operand: gdb.Value) -> gdb.Value:
        reference = dereferenced(operand)
        kind = reference.type.strip_typedefs()
        target = kind.target() if kind.code == gdb.TYPE_CODE_PTR else kind
        real = real_object(reference) if is_class(target) or is_interface(target) else None
        if real is None:
            raise gdb.GdbError("$real needs an object")
        return real


def comparable(key: gdb.Value) -> object:
    """Equal for a key of the program and the literal that the user types for it."""
    kind = key.type.strip_typedefs()
    if kind.code == gdb.TYPE_CODE_ARRAY:
        return key.string("utf-8", "replace", kind.sizeof - 1)
    if isinstance(printer_of(key), Text):
        return key["ptr"].string("utf-8", "replace", int(key["length"]))
    if kind.code == gdb.TYPE_CODE_FLT:
        return float(key)
    if kind.code in (gdb.TYPE_CODE_STRUCT, gdb.TYPE_CODE_UNION):
        return key.format_string(max_elements=0)
    return int(key)


def dereferenced(value: gdb.Value) -> gdb.Value:
    return value.referenced_value() if is_reference(value) else value


class At(gdb.Function):
    """$at(ARRAY, INDEX) is an element, and $at(MAP, KEY) the value of an entry."""

    def __init__(self) -> None:
        super().__init__("at")

    def invoke(self, *operands: gdb.Value) -> gdb.Value:
        if len(operands) != 2:
            raise gdb.GdbError("$at needs an array and an index, or a map and a key")
        container, key = map(dereferenced, operands)
        printer = look_up(container)
        wanted = comparable(key)
        if isinstance(printer, (Array, Text)):
            if not isinstance(wanted, int) or not 0 <= wanted < int(container["length"]):
                raise gdb.GdbError(f"no index {key} in a length of {container['length']}")
            return container["ptr"][wanted]
        if not isinstance(printer, Map):
            raise gdb.GdbError("$at needs an array, or a map that has entries")
        parts = (part for _, part in printer.children())
        for found, value in zip(parts, parts):
            if isinstance(found, gdb.Value) and comparable(found) == wanted:
                return value
        raise gdb.GdbError(f"the map has no key {key}")


def install() -> None:
    gdb.pretty_printers.append(look_up)
    # The tables move when the program starts.
    gdb.events.new_objfile.connect(Classes.forget)
    Real()
    At()
