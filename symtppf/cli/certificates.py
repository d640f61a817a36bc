"""The option --certificate, for commands that prove one claim or several."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from symtppf.cli import inputs
from symtppf.cli.options import IntervalsOptions, SolvingOptions
from symtppf.cli.terminal import tell
from symtppf.errors import InputError
from symtppf.proving.certificate import Certificate


@dataclass
class CertificateFiles:
    """The first claim goes to the file named. Later ones go beside it, with their name added."""

    options: SolvingOptions | IntervalsOptions
    sources: Sequence[inputs.Source]
    written: list[Path] = field(default_factory=list)

    def __post_init__(self) -> None:
        if self.options.certificate and not self.options.prove:
            raise InputError("--certificate goes with --prove; add that")
        plot = self.options.plot if isinstance(self.options, SolvingOptions) else None
        inputs.protect(self.sources, plot=plot, certificate=self.options.certificate)

    def save(self, certificate: Certificate | None, name: str) -> None:
        if certificate is None or (path := self.options.certificate) is None:
            return
        if self.written:
            path = path.with_name(f"{path.stem}.{name.replace(' ', '_')}{path.suffix}")
            inputs.protect(self.sources, certificate=path)
        certificate.save(path)
        self.written.append(path)
        tell("note", f"the certificate of {name} is in {path}")
