"""Where an alarmed train is on its way, and at which signals it can still stop."""

from bakter.site.model import Site
from bakter.v1.events_pb2 import TrainState
from bakter.v1.readings_pb2 import Passage
from bakter.view import stands
from bakter_hotbox.picture import Picture
from bakter_hotbox.way import BLOCK, Stage

_METRES_AN_AXLE = 7.0
"""For a train that is not known. It errs towards a long one, whose front is further on."""
_SPEED_HOLDS_FOR = 30.0


def stage_of(stages: list[Stage], train: TrainState) -> int | None:
    """The stage whose signals it comes to next. None if it is not on this way."""
    for at, stage in enumerate(stages):
        if train.next_signal in stage.signals:
            # Its crew's word may lag behind the track's.
            return max([at, *(on for on, later in enumerate(stages) if train.section in later.sections)])
    return None


class Reckoning:
    def __init__(
        self,
        site: Site,
        picture: Picture,
        stages: list[Stage],
        passage: Passage,
        train: TrainState | None,
        now: float,
    ) -> None:
        """With no train, it goes by the time alone, as if the train had run at its fastest."""
        self._picture, self._stages, self._stands = picture, stages, bool(train and stands(train))
        practice, elapsed = site.practice, max(0.0, now - passage.time)
        measured = elapsed < _SPEED_HOLDS_FOR and 0 < passage.speed < practice.speed
        speed = passage.speed if measured else practice.speed
        self._braking = practice.braking_distance * (speed / practice.speed) ** 2
        length = train.length if train else len(passage.axles) * _METRES_AN_AXLE
        self._front = length + speed / 3.6 * elapsed
        self.may_have_left = train is None and bool(stages) and self._front >= stages[-1].distance
        self.at: int | None = None
        if train is None:
            # It may as well have stood somewhere, so the last signals are never taken as passed.
            ahead = (at for at, stage in enumerate(stages) if stage.distance > self._front)
            self.at = next(ahead, len(stages) - 1) if stages else None
        elif (at := stage_of(stages, train)) is not None:
            begins, ends = stages[at].sections.get(train.section, (0.0, stages[at].distance))
            self.at, self._front = at, min(max(self._front, begins), ends)

    def can_stop_at(self, at: int) -> bool:
        stage = self._stages[at]
        if self.at is None or at < self.at:
            return False
        expects_stop = stage.kind != BLOCK and not any(map(self._picture.may_be_clear, stage.signals))
        return self._stands or expects_stop or stage.distance - self._front >= self._braking
