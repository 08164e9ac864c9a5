"""Turns a site file's `layout` runs into the track graph, and refuses one that does not join up."""

from collections.abc import Collection

from bakter.document import Document, Where
from bakter.names import nearest_hint, qualified
from bakter.site.graph import Graph, Piece, Port


def resolve(name: str, place: str, known: Collection[str]) -> str | None:
    """A site file's references are exact: a name of the same place, or a full one."""
    return next((full for full in (qualified(place, name), name) if full in known), None)


class LayoutBuilder:
    def __init__(self, document: Document, pieces: dict[str, Piece], signals: set[str]) -> None:
        self._document = document
        self._pieces = pieces
        self._signals = signals
        self._joints: dict[Port, Port] = {}
        self._posts: dict[str, Port] = {}
        self._post_ports: set[Port] = set()

    def add_run(self, place: str, run: list[str], where: Where) -> None:
        behind: Port | None = None
        between: list[tuple[str, bool, Where]] = []
        for index, token in enumerate(run):
            here = (*where, index)
            if token.startswith("<") or token.endswith(">"):
                if index in (0, len(run) - 1):
                    raise self._document.error(here, f"the signal {token} needs track on both sides")
                between.append((self._signal(token, place, here), token.endswith(">"), here))
                continue
            first, last = self._ports(token, place, here, inside=0 < index < len(run) - 1)
            if behind is not None:
                self._join(behind, first, here)
                for signal, forward, signal_where in between:
                    self._post(signal, behind if forward else first, signal_where)
            behind, between = last, []

    def finish(self, declared: dict[tuple[str, str], Where], ends: set[str]) -> Graph:
        for name, piece in self._pieces.items():
            where = declared["piece", name]
            loose = [port for port in piece.ports if (name, port) not in self._joints]
            if piece.kind != "track" and loose:
                raise self._document.error(where, f"the {loose[0]} leg of {name} is joined to nothing")
            if len(loose) == 2:
                raise self._document.error(where, f"the track {name} is in no run of the layout")
            if loose and name not in ends:
                cause = f"one end of {name} is joined to nothing: join it, or give the track an `end`"
                raise self._document.error(where, cause)
            if name in ends and not loose:
                raise self._document.error(where, f"{name} has an `end`, but is joined at both ends")
        for signal in sorted(self._signals - self._posts.keys()):
            raise self._document.error(
                declared["signal", signal], f"the signal {signal} is not in the layout"
            )
        return Graph(self._pieces, self._joints, self._posts)

    def _signal(self, token: str, place: str, where: Where) -> str:
        name = token[:-1] if token.endswith(">") else token[1:]
        signal = resolve(name, place, self._signals)
        if signal is None:
            raise self._unknown("signal", name, self._signals, where)
        return signal

    def _ports(self, token: str, place: str, where: Where, inside: bool) -> tuple[Port, Port]:
        """The ports by which the run enters and leaves the piece."""
        if name := resolve(token, place, self._pieces):
            ports = self._pieces[name].ports
            if len(ports) != 2:
                raise self._document.error(where, f"say which leg of {name}, as in {token}.{ports[0]}")
            return (name, ports[0]), (name, ports[1])
        stem, _, port = token.rpartition(".")
        name = resolve(stem, place, self._pieces)
        if name is None:
            raise self._unknown("track or point", stem or token, self._pieces, where)
        if port not in self._pieces[name].ports:
            legs = ", ".join(self._pieces[name].ports)
            raise self._document.error(where, f"{name} has no leg '{port}'; it has {legs}")
        if inside:
            raise self._document.error(where, f"the leg {token} can only begin or end a run")
        return (name, port), (name, port)

    def _join(self, one: Port, other: Port, where: Where) -> None:
        for piece, port in (one, other):
            if (piece, port) in self._joints or one == other:
                part = "an end" if self._pieces[piece].kind == "track" else f"the {port} leg"
                raise self._document.error(where, f"{part} of {piece} is joined twice")
        self._joints[one] = other
        self._joints[other] = one

    def _post(self, signal: str, port: Port, where: Where) -> None:
        if signal in self._posts:
            raise self._document.error(where, f"the signal {signal} stands in two places")
        if port in self._post_ports:
            raise self._document.error(where, f"{signal} stands where another signal faces the same way")
        self._posts[signal] = port
        self._post_ports.add(port)

    def _unknown(self, kind: str, name: str, known: Collection[str], where: Where) -> Exception:
        return self._document.error(where, f"there is no {kind} '{name}'{nearest_hint(name, sorted(known))}")
