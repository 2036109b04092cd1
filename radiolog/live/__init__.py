"""Listening live: sources in, a log kept up to date, and an alarm whenever that fails."""

from radiolog.live.health import Health, SourceHealth
from radiolog.live.settings import StationSettings, read_settings
from radiolog.live.station import Station
from radiolog.processing.transcription import Decoder, DecoderLost

__all__ = [
    "Decoder",
    "DecoderLost",
    "Health",
    "SourceHealth",
    "Station",
    "StationSettings",
    "read_settings",
]
