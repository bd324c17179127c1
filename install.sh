#!/bin/sh
# Build petz, install it outside the checkout and register its Jupyter kernel.
set -eu

LAB_REQUIREMENT='jupyterlab>=4.2,<5'

usage() {
	cat <<'TEXT'
usage: install.sh [--prefix DIR] [--lab [-- JUPYTERLAB OPTIONS]]
       install.sh [--prefix DIR] --uninstall

Builds petz, puts it in ~/.local/bin and registers the Jupyter kernel "petz".

  --lab         then open JupyterLab on the example notebooks; if there is none on
                the PATH, install one in a private virtual environment first
  --prefix DIR  put everything under DIR: bin/petz, share/jupyter, share/petz
  --uninstall   remove what was installed; notebooks are left alone
TEXT
}

fail() {
	printf 'install.sh: %s\n' "$*" >&2
	exit 1
}

have() { command -v "$1" >/dev/null 2>&1; }

# petz_install runs "petz install" for the chosen place.
petz_install() {
	if [ -n "$chosen" ]; then
		"$binary" install --prefix "$prefix" "$@"
	else
		"$binary" install --user "$@"
	fi
}

require_go() {
	needed=$(sed -n 's/^go \([0-9]*\.[0-9]*\).*/\1/p' "$checkout/go.mod")
	advice="install Go $needed or newer from https://go.dev/dl/ (macOS: brew install go)"
	have go || fail "Go is not on the PATH: $advice"
	(cd "$checkout" && go list -m >/dev/null) || fail "$(go version) cannot build petz: $advice"
}

build() {
	echo "Building petz (a minute or two the first time)..."
	mkdir -p "$prefix/bin" || fail "cannot create $prefix/bin: choose another place with --prefix"
	version=$(git -C "$checkout" describe --tags --always --dirty 2>/dev/null) || version=dev
	# Renaming leaves a kernel that is running from the old binary unharmed.
	fresh="$binary.$$"
	trap 'rm -f "$fresh"' EXIT
	(cd "$checkout" && CGO_ENABLED=0 go build -trimpath -ldflags "-s -w -X main.version=$version" -o "$fresh" ./cmd/petz)
	mv -f "$fresh" "$binary"
}

# find_lab sets lab to a JupyterLab, or to nothing if one has to be installed.
find_lab() {
	for lab in jupyter-lab "$venv/bin/jupyter-lab"; do
		# A version manager's shim can be on the PATH with nothing behind it.
		if "$lab" --version >/dev/null 2>&1; then return; fi
	done
	lab=
}

require_python() {
	python3 -c 'import sys; sys.exit(sys.version_info < (3, 9))' 2>/dev/null ||
		fail "JupyterLab needs Python 3.9 or newer on the PATH as python3: install it from https://www.python.org/downloads/ (Debian, Ubuntu: apt install python3 python3-venv; macOS: brew install python)"
	python3 -c 'import venv, ensurepip' 2>/dev/null ||
		fail "this Python cannot make virtual environments: install its venv module (Debian, Ubuntu: apt install python3-venv)"
}

install_lab() {
	echo "Installing JupyterLab in $venv..."
	python3 -m venv --clear "$venv"
	"$venv/bin/python" -m pip install --quiet --disable-pip-version-check "$LAB_REQUIREMENT"
	lab="$venv/bin/jupyter-lab"
}

open_lab() {
	if [ -n "$chosen" ]; then
		export JUPYTER_PATH="$prefix/share/jupyter${JUPYTER_PATH:+:$JUPYTER_PATH}"
	fi
	# In a container root is the only user, and JupyterLab would refuse to start.
	if [ "$(id -u)" = 0 ]; then set -- --allow-root "$@"; fi
	cd "$checkout/notebooks"
	exec "$lab" --LabApp.default_url=/lab/tree/paper.ipynb "$@"
}

uninstall() {
	if [ ! -e "$binary" ] && [ ! -e "$venv" ]; then
		echo "Nothing of petz is installed under $prefix."
		return
	fi
	if [ -x "$binary" ]; then petz_install --uninstall; fi
	rm -f "$binary"
	rm -rf "$venv"
	rmdir "$prefix/share/petz" 2>/dev/null || true
	echo "Removed petz from $prefix."
}

chosen='' want_lab='' want_uninstall=''
while [ $# -gt 0 ]; do
	case $1 in
	--lab) want_lab=yes ;;
	--uninstall) want_uninstall=yes ;;
	--prefix=?*) chosen=${1#*=} ;;
	--prefix)
		case ${2:-} in '' | --*) fail "--prefix needs a directory" ;; esac
		chosen=$2
		shift
		;;
	-h | --help)
		usage
		exit
		;;
	--)
		shift
		break
		;;
	*) fail "unknown option $1 (see --help)" ;;
	esac
	shift
done
[ -z "$want_lab" ] || [ -z "$want_uninstall" ] || fail "--lab and --uninstall do not go together"
[ $# -eq 0 ] || [ -n "$want_lab" ] || fail "the options after -- are JupyterLab's, and need --lab"

case $chosen in
'') prefix=${HOME:?is not set: give --prefix}/.local ;;
/*) prefix=$chosen ;;
\~/*) prefix=$HOME/${chosen#??} ;; # the shell leaves the tilde of --prefix=~/dir alone
*) prefix=$PWD/$chosen ;;
esac
checkout=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
binary=$prefix/bin/petz
venv=$prefix/share/petz/venv

if [ -n "$want_uninstall" ]; then
	uninstall
	exit
fi

# Find out what is missing before the slow steps.
require_go
if [ -n "$want_lab" ]; then
	find_lab
	[ -n "$lab" ] || require_python
fi

build
petz_install
case :$PATH: in
*:"$prefix/bin":*) ;;
*) echo "For the petz command, add $prefix/bin to your PATH." ;;
esac

if [ -n "$want_lab" ]; then
	[ -n "$lab" ] || install_lab
	open_lab "$@"
fi
