"""A stand-in for FUTÁR or EMIG on loopback, and answers in their shapes."""

import json
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from google.transit import gtfs_realtime_pb2 as realtime

# Field 1006, holding two bytes, as BKK's private extension would.
_EXTENSION = b"\xf2\x3e\x02\x08\x01"


class StandIn:
    """`answer` is given the request's handler, and returns the body, or None if it has answered itself."""

    def __init__(self, answer=lambda request: b""):
        self.answer, self.asked = answer, []
        stand_in = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                stand_in.asked.append(self.path)
                with suppress(ConnectionError):
                    if (body := stand_in.answer(self)) is not None:
                        self.send_response(200)
                        self.send_header("Content-Length", str(len(body)))
                        self.end_headers()
                        self.wfile.write(body)

            def log_message(self, *_):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self._server.server_port}/feed"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=(0.02,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()


def trip_updates(now, *departures):
    """Each departure is a stop, a trip, a route and an absolute time."""
    feed = realtime.FeedMessage(header={"gtfs_realtime_version": "2.0", "timestamp": int(now)})
    for stop, trip, route, time in departures:
        update = feed.entity.add(id=trip).trip_update
        update.trip.trip_id, update.trip.route_id = trip, route
        update.stop_time_update.add(stop_id=stop, departure={"time": int(time)}).MergeFromString(_EXTENSION)
    return feed.SerializeToString()


def stop_times(now, *departures):
    """Each departure is a stop, a trip, a route, and its scheduled and predicted times."""
    calls = [
        {"stopId": f"BKK_{stop}", "tripId": f"BKK_{trip}", "departureTime": scheduled}
        | ({"predictedDepartureTime": predicted} if predicted else {})
        for stop, trip, _, scheduled, predicted in departures
    ]
    trips = {f"BKK_{trip}": {"routeId": f"BKK_{route}"} for _, trip, route, *_ in departures}
    data = {"entry": {"stopTimes": calls}, "references": {"trips": trips}}
    return json.dumps({"currentTime": int(now * 1000), "status": "OK", "code": 200, "data": data}).encode()


def positions(*engines):
    """Each engine is a train number, a UIC number, and degrees north and east."""
    rows = (
        f'<Mozdony id="{uic}" lat="{lat * 1e6:.0f}" lng="{lon * 1e6:.0f}" vonatszam="{number}" uic="{uic}"/>'
        for number, uic, lat, lon in engines
    )
    return f"<response><mozdonyok>{''.join(rows)}</mozdonyok></response>".encode()
