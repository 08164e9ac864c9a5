"""The methods of PanelService: what a control desk asks beside the live stream."""

from bakter.acts.completion import Completer
from bakter.acts.grammar import FORMS, HOTBOX, PROCEDURES, RUNNER, parts_of, usage
from bakter.acts.hungarian import DOES
from bakter.acts.parsing import find_verb
from bakter.acts.permissions import Caller
from bakter.names import find
from bakter.v1 import panel_pb2 as pb
from bakter.v1.text_pb2 import Text
from bakter.view import urgency
from bakter_gateway.api import Right, check_lengths, needs
from bakter_gateway.choosing import candidates, named_site, only, own_sites, resolve
from bakter_gateway.live import LiveSite
from bakter_gateway.peers import Peers

_LONGEST_COMPLETED = 500
"""A longer line ends in a text, which has no completions."""


class Panel:
    SERVICE = pb.DESCRIPTOR.services_by_name["PanelService"]

    def __init__(self, peers: Peers) -> None:
        self._peers = peers

    @needs(Right.READ, get=True)
    async def list_alarms(self, request: pb.ListAlarmsRequest, caller: Caller) -> pb.ListAlarmsResponse:
        sites = candidates(own_sites(self._peers.sites, caller), request.site)
        alarms = [listed for live in sites.values() for listed in _alarms_at(live)]
        alarms.sort(key=lambda each: urgency(each.alarm))
        incomplete = [site for site, live in sites.items() if live.silent]
        return pb.ListAlarmsResponse(alarms=alarms, incomplete_sites=incomplete)

    @needs(Right.READ, get=True)
    async def explain_signal(
        self, request: pb.ExplainSignalRequest, caller: Caller
    ) -> pb.ExplainSignalResponse:
        check_lengths(request.signal)
        sites = candidates(own_sites(self._peers.sites, caller), request.site)
        site, signal = only(resolve(sites, lambda live: find("signal", request.signal, live.site.signals)))
        return pb.ExplainSignalResponse(signal=signal, explanation=await self._peers.explain(site, signal))

    @needs(Right.READ, get=True)
    async def describe_act(self, request: pb.DescribeActRequest, caller: Caller) -> pb.DescribeActResponse:
        check_lengths(request.verb)
        live = named_site(own_sites(self._peers.sites, caller), request.site)
        verb, completer = find_verb(request.verb.split()), Completer(live.view, live.routes or ())
        arguments = [
            pb.Argument(
                name=part.name,
                kind=part.kind,
                required=part.required,
                choices=completer.choices(verb, part, {}),
            )
            for part in parts_of(verb)
        ]
        return pb.DescribeActResponse(verb=verb, usage=usage(verb), does=_does(verb), arguments=arguments)

    @needs(Right.READ, get=True)
    async def complete_act(self, request: pb.CompleteActRequest, caller: Caller) -> pb.CompleteActResponse:
        live = named_site(own_sites(self._peers.sites, caller), request.site)
        verbs = [verb for verb in FORMS if caller.may_do(verb) and _is_of_use(verb, live)]
        verb, lines = Completer(live.view, live.routes or ()).complete(
            request.line[:_LONGEST_COMPLETED], verbs
        )
        completions = [
            pb.Completion(line=line, word=word, does=None if verb else _does(word))
            for word, line in lines.items()
            if len(request.line) <= _LONGEST_COMPLETED
        ]
        if not verb:
            return pb.CompleteActResponse(completions=completions)
        return pb.CompleteActResponse(completions=completions, usage=usage(verb), does=_does(verb))


def _does(verb: str) -> Text:
    return Text(en=FORMS[verb].does, hu=DOES.get(verb, ""))


def _is_of_use(verb: str, live: LiveSite) -> bool:
    lacking = {RUNNER: True, PROCEDURES: not live.site.spec.procedures.posts, HOTBOX: not live.site.detectors}
    return not lacking.get(FORMS[verb].service)


def _alarms_at(live: LiveSite) -> list[pb.SiteAlarm]:
    alarms = [pb.SiteAlarm(site=live.site.id, alarm=event.alarm) for event in live.view.of_kind("alarm")]
    for listed in alarms:
        if listed.alarm.element_kind == "hotbox":
            # A sheet knows better than its kind what is next.
            sheets = (e.hotbox for e in live.view.of_kind("hotbox") if e.hotbox.id == listed.alarm.element)
            due = (task.title for sheet in sheets for task in sheet.tasks if task.due)
            listed.alarm.next_step.CopyFrom(next(due, listed.alarm.next_step))
    return alarms
