"""An event, in its JSON form, as a line for a person to read."""

from datetime import datetime
from zoneinfo import ZoneInfo

from bakter_cli.client import Json


def happening(event: Json) -> str:
    """Empty for a mere change of state."""
    match event:
        case {"act": act}:
            return str(act["line"])
        case {"alarm": alarm}:
            stage = "over" if not alarm["open"] else "acknowledged" if alarm["acknowledged"] else "raised"
            if stage == "raised" and alarm["raised"] < event["time"]:
                stage = "still open"
            text = alarm.get("text", {}).get("en", alarm["id"])
            return f"{'request' if alarm['request'] else 'alarm'} {stage}: {text}"
        case {"hazard": hazard}:
            return f"HAZARD: {hazard['text']['en']}"
        case {"notice": notice}:
            return str(notice["text"]["en"])
        case {"trainTime": time}:
            return f"train {time['number']} {time['kind']} {time['track'] or time['place']}"
        case {"break": {"lost": lost}}:
            return (
                f"events of {event['service']} are missing" if lost else f"{event['service']} started again"
            )
    return ""


def in_words(event: Json, zone: ZoneInfo) -> str:
    time = datetime.fromtimestamp(event["time"], zone).strftime("%Y-%m-%d %H:%M:%S")
    line = f"{time}  {event.get('actor') or '-':14}  {happening(event) or _change(event)}"
    # What people have typed must not steer the terminal.
    return "".join(c if c.isprintable() else " " for c in line)


def _change(event: Json) -> str:
    match event:
        case {"element": element}:
            return f"{element['kind']} {element['name']}: {' '.join(element['words'])} ({event['service']})"
        case {"route": route}:
            return f"route {route['id']}: {_phase(route)}"
        case {"train": train}:
            return f"train {train['number']}: {_phase(train)} {train['section']}".strip()
        case {"hotbox": sheet}:
            return f"hotbox {sheet['id']}: {sheet['level']} {sheet['stage']}"
    return f"an event of {event['service']}"


def _phase(state: Json) -> str:
    return str(state["phase"]).rpartition("_PHASE_")[2].lower()
