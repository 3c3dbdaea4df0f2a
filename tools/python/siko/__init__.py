# SPDX-License-Identifier: LGPL-2.1-or-later
"""Positions from SIKO sensors and absolute encoders, through libsiko.

    with siko.stream("saw-fence", "lift") as scans:
        for fence, lift in scans:
            print(fence, lift)

Positions are in metres or radians, and times and time-outs in seconds.
The functions here are the methods of Board, for the board that runs this
program. Any thread may use any object. Calls on the same object run one
after another.
"""

from ._axis import Axis
from ._board import Board
from ._errors import Error, NoPosition, SikoWarning, Timeout
from ._readings import Reading, Scan
from ._recipes import Readiness, Recipe, Target
from ._watches import Limits, LimitState, Stream

__all__ = [
    "Axis", "Board", "Error", "LimitState", "Limits", "NoPosition",
    "Readiness", "Reading", "Recipe", "Scan", "SikoWarning", "Stream",
    "Target", "Timeout",
    "axes", "axis", "limits", "load_recipe", "read", "recipe", "recipes",
    "restore", "save", "save_recipe", "stream", "unload_recipe",
]

_this_board = Board()
axes = _this_board.axes
axis = _this_board.axis
limits = _this_board.limits
load_recipe = _this_board.load_recipe
read = _this_board.read
recipe = _this_board.recipe
recipes = _this_board.recipes
restore = _this_board.restore
save = _this_board.save
save_recipe = _this_board.save_recipe
stream = _this_board.stream
unload_recipe = _this_board.unload_recipe
