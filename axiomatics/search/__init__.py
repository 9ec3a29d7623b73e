"""The engines and the verdict. `axiomatics.search(rule, axiom)` calls `search` of this package."""

import sys
from types import ModuleType

from axiomatics.search.api import search

__all__ = ["search"]


class _CallablePackage(ModuleType):
    # `axiomatics.search` names both a package and a function, and one attribute must serve both.
    __call__ = staticmethod(search)


sys.modules[__name__].__class__ = _CallablePackage
