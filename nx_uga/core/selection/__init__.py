"""The default's sample: inclusion probabilities, the UGA's picks, and calibrated weights."""

from nx_uga.core.selection.calibration import with_degrees
from nx_uga.core.selection.probabilities import (
    importances,
    inclusion_probabilities,
    leaned_importances,
)
from nx_uga.core.selection.sample import calibrated_sample

__all__ = [
    "calibrated_sample",
    "importances",
    "inclusion_probabilities",
    "leaned_importances",
    "with_degrees",
]
