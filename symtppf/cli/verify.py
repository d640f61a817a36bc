"""``symtppf verify``: checks a certificate."""

from symtppf.cli.options import VerifyOptions
from symtppf.cli.terminal import DONE, NO_ANSWER, emit, progress
from symtppf.proving.certificate import verify


def run(options: VerifyOptions) -> int:
    """Print the theorem, or the step that failed."""
    with progress("checking the certificate"):
        outcome = verify(options.file, seconds=options.seconds)
    emit({"holds": outcome.holds, "text": outcome.text}, outcome.text, options.as_json)
    return DONE if outcome else NO_ANSWER
