"""Compiles a kernel that only other kernels call, as a part for them to link in.

Left to itself, numba optimises every such function with all that it calls, and makes machine code
that never runs; then it does so again for each caller, and for each set of a caller's options.
Here a part is translated once, and only the entry that uses it is optimised and assembled.

This leans on numba's private names. Where they are not found, its own compiler is used.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import binding
from numba.core import codegen, compiler

_translated: dict[tuple[Any, ...], Any] = {}


class _Library(codegen.JITCodeLibrary):  # type: ignore[misc]
    def _optimize_functions(self, module: object) -> None:
        pass

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        """numba must find the part's environment in the engine, so that alone goes there."""
        whole: Any = self.__dict__["_final_module"]
        names = (str(x) for x in whole.global_variables if "NumbaEnv" in x.name)
        self._final_module = binding.parse_assembly("\n".join(names))
        self._final_module.triple, self._final_module.data_layout = whole.triple, whole.data_layout
        super()._finalize_final_module()
        self._environments, self._final_module = self._final_module, whole


class _Compiler(compiler.Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Callable[..., Any]) -> Any:
        key = function, *self.state.args
        if key not in _translated:
            self.state.library = _Library(self.state.targetctx.codegen(), function.__qualname__)
            _translated[key] = super().compile_extra(function)
        part = _translated[key]
        return part._replace(metadata=part.metadata | {"timers": {}})  # numba sets each once


_NEEDED = ("_optimize_final_module", "_finalize_final_module", "_get_module_for_linking")
COMPILER = (
    _Compiler if all(hasattr(codegen.JITCodeLibrary, x) for x in _NEEDED) else compiler.Compiler
)
