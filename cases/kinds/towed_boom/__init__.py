"""A boom of logs under tow: single, cinched or in tandem."""

from timberfem.cases.kinds.towed_boom.keys import TowedBoomCase

CASE = TowedBoomCase
