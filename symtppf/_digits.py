"""The default number of digits, which can be told from the same number when a user gives it."""


class DefaultDigits(int):
    """The digits of a call that named none. A result that is only estimated may have fewer."""


#: As many as a double holds.
DEFAULT_DIGITS = DefaultDigits(15)
