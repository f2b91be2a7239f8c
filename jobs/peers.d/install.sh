# shellcheck shell=bash
# Installs the pinned Python packages if need be, and sets home to their environment.
# The caller sets root to the project's folder.

home="${TAILBOUND_VENVS:-${root:?}/.venvs}/peers"
pins="${root:?}/jobs/peers.d/requirements.txt"

if ! cmp -s "$pins" "$home/installed.txt"; then
  echo "Installing the peers in $home" >&2
  python3 -m venv "$home"
  "$home/bin/python" -m pip install --quiet --disable-pip-version-check --requirement "$pins" >&2
  cp "$pins" "$home/installed.txt"
fi
