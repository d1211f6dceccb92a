"""The exceptions that convex1d raises."""


class InputError(ValueError):
    """Bad input or a bad argument. The message gives the place and the cause."""


class VerificationError(Exception):
    """An answer failed its check. The message says which claim is false."""


class OutOfTime(Exception):
    """A deadline passed. Where there is a status, it becomes "unknown" instead."""
