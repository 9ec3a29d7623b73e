"""The former import path of `axiomatics.clock`."""

from axiomatics.clock import Clock, DefaultSeconds, TimeUp, if_set
from axiomatics.supervision.channel import step_timeout as ended_after

__all__ = ["Clock", "DefaultSeconds", "TimeUp", "ended_after", "if_set"]
