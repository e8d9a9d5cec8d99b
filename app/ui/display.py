"""Whether a window can open here.

Qt ends the whole process when it cannot start, so this asks the system first. It needs only the
standard library. Run as a module, it prints any obstacle, and its exit status gives the answer.
"""

import ctypes
import importlib
import importlib.util
import os
import re
import shutil
import sys
import threading
from collections.abc import Sequence
from pathlib import Path

NO_DISPLAY = 3

_PATIENCE_SECONDS = 5
_INSTALLERS = {
    "apt-get": "sudo apt-get update && sudo apt-get install",
    "dnf": "sudo dnf install",
    "pacman": "sudo pacman -S --needed",
    "zypper": "sudo zypper install",
}
# Each library's package for apt and for pacman. dnf and zypper take the library's own name.
_COMMON = {
    "libEGL.so.1": ("libegl1", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd"),
    "libX11.so.6": ("libx11-6", "libx11"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libfreetype.so.6": ("libfreetype6", "freetype2"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libgthread-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
    "libzstd.so.1": ("libzstd1", "zstd"),
}
_BY_PLATFORM = {
    "xcb": {
        "libX11-xcb.so.1": ("libx11-xcb1", "libx11"),
        "libxcb.so.1": ("libxcb1", "libxcb"),
        "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
        "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
        "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
        "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
        "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
        "libxcb-render.so.0": ("libxcb-render0", "libxcb"),
        "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
        "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
        "libxcb-shm.so.0": ("libxcb-shm0", "libxcb"),
        "libxcb-sync.so.1": ("libxcb-sync1", "libxcb"),
        "libxcb-util.so.1": ("libxcb-util1", "xcb-util"),
        "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb"),
        "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb"),
        "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
    },
    "wayland": {
        "libwayland-client.so.0": ("libwayland-client0", "wayland"),
        "libwayland-cursor.so.0": ("libwayland-cursor0", "wayland"),
    },
}
_PACKAGES = _COMMON | _BY_PLATFORM["xcb"] | _BY_PLATFORM["wayland"]
_SCREEN_VARIABLES = {"wayland": "WAYLAND_DISPLAY", "xcb": "DISPLAY"}
_WITHOUT_WINDOW = 'The command line needs no window: see "facit --help".'


def has_display() -> bool:
    """Whether the system names a place to draw windows. It may still not answer."""
    return sys.platform in ("win32", "darwin") or bool(_platforms())


def obstacle() -> str | None:
    """Why Qt cannot start and what mends it, or None if it can."""
    if not has_display():
        return f"There is no display on which to open the window. {_WITHOUT_WINDOW}"
    package = importlib.util.find_spec("PySide6")
    if package is None or package.origin is None:
        return f'Qt is not installed. Run: "{sys.executable}" -m pip install PySide6-Essentials'
    if sys.platform in ("win32", "darwin"):
        return _import_obstacle()
    plugins = Path(package.origin).parent / "Qt" / "plugins" / "platforms"
    # Qt takes the first platform that works.
    first = None
    for platform in _platforms():
        found = _library_obstacle(plugins, platform) or _screen_obstacle(platform)
        if found is None:
            return None
        first = first or found
    return first


def install_command(libraries: Sequence[str]) -> str | None:
    """The command that installs these libraries with this system's package manager."""
    manager = next(filter(shutil.which, _INSTALLERS), None)
    if manager in ("dnf", "zypper"):
        packages = [f"'{library}()(64bit)'" for library in libraries]
    else:
        packages = [_PACKAGES[name][manager == "pacman"] for name in libraries if name in _PACKAGES]
    if manager is None or not packages:
        return None
    return " ".join([_INSTALLERS[manager], *dict.fromkeys(packages)])


def _platforms() -> list[str]:
    """The platform plug-ins that Qt will try, less those whose screen is not named."""
    chosen = os.environ.get("QT_QPA_PLATFORM") or "wayland;xcb"
    names = [entry.partition(":")[0].lower() for entry in chosen.split(";") if entry]
    names = ["wayland" if name.startswith("wayland") else name for name in names]
    return [
        name
        for name in names
        if name not in _SCREEN_VARIABLES or os.environ.get(_SCREEN_VARIABLES[name])
    ]


def _import_obstacle() -> str | None:
    try:
        importlib.import_module("PySide6.QtWidgets")
    except ImportError as error:
        mend = "\nRun: winget install Microsoft.VCRedist.2015+.x64" * (sys.platform == "win32")
        return f"Qt, which draws the window, could not be loaded: {error}{mend}"
    return None


def _library_obstacle(plugins: Path, platform: str) -> str | None:
    # A Qt that the system installed keeps its plug-ins elsewhere, and brings what it needs.
    if not plugins.is_dir():
        return None
    plugin = min(plugins.glob(f"libq{re.sub(r'[^a-z]', '', platform)}*.so"), default=None)
    if plugin is None:
        return f'Qt has no platform "{platform}". Remove the variable QT_QPA_PLATFORM.'
    failure = _load_failure(str(plugin))
    if failure is None:
        return None
    # The loader names only the first library that it misses.
    missing = [name for name in _COMMON | _BY_PLATFORM.get(platform, {}) if _load_failure(name)]
    if not missing:
        return f"Qt, which draws the window, could not be loaded: {failure}"
    command = install_command(missing)
    mend = f"Install them with:\n\n    {command}" if command else "Install their packages."
    return f"Qt needs system libraries that are missing: {', '.join(missing)}.\n{mend}"


def _load_failure(library: str) -> str | None:
    try:
        ctypes.CDLL(library)
    except OSError as error:
        return str(error)
    return None


def _screen_obstacle(platform: str) -> str | None:
    if platform not in _SCREEN_VARIABLES:
        return None
    answers: list[bool] = []
    connect = _x11_answers if platform == "xcb" else _wayland_answers
    # Connecting to a screen on another machine can hang for minutes.
    attempt = threading.Thread(target=lambda: answers.append(connect()), daemon=True)
    attempt.start()
    attempt.join(_PATIENCE_SECONDS)
    if any(answers):
        return None
    variable = _SCREEN_VARIABLES[platform]
    return (
        f'The display "{os.environ[variable]}", which {variable} names, does not answer. Start the '
        f'workbench from your desktop, or log in with "ssh -X". {_WITHOUT_WINDOW}'
    )


def _x11_answers() -> bool:
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    # A server with no desktop resets when its last client leaves, and refuses Qt meanwhile. So
    # a good connection stays open.
    return not xcb.xcb_connection_has_error(connection)


def _wayland_answers() -> bool:
    client = ctypes.CDLL("libwayland-client.so.0")
    client.wl_display_connect.restype = ctypes.c_void_p
    connection = client.wl_display_connect(None)
    if connection:
        client.wl_display_disconnect(ctypes.c_void_p(connection))
    return bool(connection)


def main() -> int:
    if not has_display():
        return NO_DISPLAY
    if found := obstacle():
        print(found, file=sys.stderr)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
