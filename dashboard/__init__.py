"""The application: the command line, the dashboard, and `Explorer`, its linked views as a Dash component."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from dashboard.explorer import Explorer

__all__ = ["Explorer"]

# Dash looks here for a component's script, and for the version that marks its address.
_js_dist = [{"relative_package_path": "component.js", "namespace": "dashboard"}]


def __getattr__(name: str) -> Any:
    """Both are fetched only when asked for, since the commands start quicker without Dash."""
    if name == "Explorer":
        from dashboard.explorer import Explorer

        return Explorer
    if name == "__version__":
        from importlib.metadata import version

        return version("ringslice")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
