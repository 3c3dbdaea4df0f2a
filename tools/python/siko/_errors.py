# SPDX-License-Identifier: LGPL-2.1-or-later
"""The module's exceptions and its warning."""


class Error(OSError):
    """A call failed. errno and strerror are the library's."""


class Timeout(Error, TimeoutError):
    """A time-out has passed. A stream or a watch on limits stays usable."""


class NoPosition(Error):
    """Reading.position was used, but the reading has a fault."""


class SikoWarning(UserWarning):
    """A call worked, but there is something that its user should know."""
