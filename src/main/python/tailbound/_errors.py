"""What the client raises, with the messages that the command line prints."""


class TailboundError(Exception):
    """The base of every error that tailbound raises."""


class InputError(TailboundError, ValueError):
    """The problem, the scenarios or the installation is at fault. Exit code 2 on a command line."""


class TailboundWarning(UserWarning):
    """Something to know before trusting a result, such as a column that was left out."""
