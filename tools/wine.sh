#!/usr/bin/env bash
# tools/wine.sh [PYTEST ARGUMENTS] builds the Windows folder, starts it under Wine and takes a file to an
# export in the browser. Then it runs the tests on that folder's Python: by default all that need no browser.
# It needs Wine, binutils, micromamba, Chromium, and the test and lint dependencies on PATH.
# WINE_HOME keeps the set-up for the next run.
set -euo pipefail
cd "$(dirname "$0")/.."

home=${WINE_HOME:-$(mktemp -d)}
folder="$home/Données de terrain/circruns"
export WINEPREFIX=$home/prefix WINEARCH=win64 WINEDEBUG=-all LC_ALL=C.UTF-8
# These and the two files below mend faults of Wine 8, and have no place in what users get.
# With wbemprox the platform module aborts, and Wine's own ucrtbase lacks what NumPy needs.
export WINEDLLOVERRIDES="mscoree,mshtml,winedbg.exe,wbemprox=;ucrtbase=n,b"
trap 'wineserver -k || true; [ -n "${WINE_HOME:-}" ] || rm -rf "$home"' EXIT

if [ ! -d "$home/tests" ]; then
  python tools/windows_folder.py "$(dirname "$folder")" --no-zip
  { wineboot --init && wine winecfg -v win10; } >/dev/null 2>&1
  # calamine wants this library.
  printf 'LIBRARY bcryptprimitives.dll\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n' >"$home/prng.def"
  ld -m i386pep --shared -e 0 -o "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll" "$home/prng.def"
  # A second copy of its Python gets what the tests need. In it, shutil.copy2 would abort.
  cp -al "$folder/python" "$home/tests"
  packages=$home/tests/Lib/site-packages
  rm -r "$packages"/circruns*
  uv pip install --quiet --python-platform x86_64-pc-windows-msvc --python-version 3.12 --link-mode copy \
    --target "$packages" -c constraints.txt -r pyproject.toml --extra test
  echo 'import _winapi; vars(_winapi).pop("CopyFile2", None)' >"$packages/wine8.pth"
fi

# The boundaries of the time zones may be passed on only with their notice.
grep -q ODbL "$folder"/licences/tzfpy/*NOTICE

# Making an environment hangs unless some process holds the desktop.
wine "$home/tests/python.exe" -c 'import ctypes, time; ctypes.windll.user32.GetDesktopWindow(); time.sleep(1e5)' \
  </dev/null >/dev/null 2>&1 &

# Output that goes straight to a Linux file fails, hence the pipes.
starter=$(winepath --windows "$folder/circruns.bat")
python -m tests.browser.installed wine cmd /c "$starter" </dev/null 2> >(cat >&2)
wine "$home/tests/python.exe" -m pytest --ignore tests/browser "$@" </dev/null 2>&1 | cat
