"""``symtppf.verify`` names both a function and the checker's folder, so the folder is callable."""

import sys
from importlib import import_module
from types import ModuleType


class _CallableChecker(ModuleType):
    def __call__(self, certificate: object, **options: float) -> object:
        """See `symtppf.proving.certificate.verify`."""
        return import_module("symtppf.proving.certificate").verify(certificate, **options)


class _Package(ModuleType):
    @property
    def verify(self) -> ModuleType:
        checker = import_module("symtppf.verify")
        checker.__class__ = _CallableChecker
        return checker

    @verify.setter
    def verify(self, _: object) -> None:
        """Python binds the folder to this name when it is first imported, which changes nothing."""


def keep_verify_callable() -> None:
    """Arrange this without importing the checker, so that the command still starts fast."""
    sys.modules["symtppf"].__class__ = _Package
