"""The vehicle that an act describes."""

from collections.abc import Mapping

from bakter.site.model import Site
from bakter.v1.field_pb2 import Vehicle


def described_vehicle(site: Site, args: Mapping[str, str]) -> Vehicle:
    """Unless it is said otherwise, a tram has one pantograph up, and a train needs no wire."""
    return Vehicle(
        length=float(args.get("length", 150 if site.is_railway else 27)),
        pantographs=int(args.get("pantographs", not site.is_railway)),
        speed=float(args.get("speed", 0)),
        load=args.get("load", ""),
        light="light" in args,
        rola="rola" in args,
    )
