"""The words of the incidents in hand, fed back to the recogniser and the grammar."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Vocabulary:
    """Each list has the most relevant entry first."""

    units: tuple[str, ...] = ()  # "Engine 7"
    streets: tuple[str, ...] = ()  # "Valencia Street"
    incidents: tuple[str, ...] = ()  # "Valencia"
    people: tuple[str, ...] = ()  # "Alvarez"
    dispatch_names: tuple[str, ...] = ()  # "Control"
    district: tuple[str, ...] = ()  # The profile's streets. Only the recogniser is given them.
    corrected: tuple[str, ...] = ()  # Names that people have put right. The same goes for these.
