# SPDX-License-Identifier: LGPL-2.1-or-later
"""What the module raises and warns with."""


class Error(OSError):
    """A call failed. errno and strerror are the library's."""


class Timeout(Error, TimeoutError):
    """A wait ran out. A stream or a watch on limits goes on all the same."""


class NoPosition(Error):
    """The position of a reading that has a fault was asked for."""


class SikoWarning(UserWarning):
    """A call worked, but there is something that its user should know."""
