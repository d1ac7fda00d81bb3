#!/usr/bin/env bash
# Usage: make.sh FOLDER
# Makes one small file of each format with the built tool, in a new folder beside this script. Every later version must
# open them, so a folder is never made again: format-1 is that of version 1.0.0.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
name=${1:?Name the new folder, such as format-2.}
[[ ! -e $here/$name ]] || { echo "$name exists, and must stay as it is." >&2; exit 1; }
tool=$here/../../../src/Fdtd.Cli/bin/Debug/net10.0/fdtd.dll
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/$name"
cd "$work/$name"
export FDTD_CACHE_DIR=$work/cache

fdtd() { dotnet "$tool" "$@" >/dev/null; }
expect() {
    local status=0
    "${@:2}" || status=$?
    ((status == $1)) || { echo "Status $status, not $1: ${*:2}" >&2; exit 1; }
}

cat >scene.toml <<'END'
format = 1
title = "Stored"
duration = 0.5

[domain]
size = [0.9, 0.7]
boundary = "pml"

[grid]
max_frequency = 800
points_per_wavelength = 8

[input]
sweep = [100, 700]

[chain]
drive = 1

[materials.panel]
absorption = [0.2, 0.3, 0.5]

[[walls]]
points = [[0.1, 0.1], [0.1, 0.6]]
thickness = 0.02
material = "panel"

[[rotors]]
center = [0.35, 0.35]
radius = 0.1
flutter_percent = 1

[[speed]]
at = 0.05
to = "fast"

[[mics]]
name = "near"
position = [0.7, 0.35]

[output]
sample_rate = 8000

[snapshots]
times = [0.1, 0.4]
draw = false
END

fdtd run scene.toml -o finished --backend cpu
fdtd bake scene.toml -o baked --backend cpu
for model in fdtd baked penniman friesen wyld pecquais; do
    expect 130 fdtd run scene.toml -o "paused/$model" --model "$model" --backend cpu --pause-at 0.2
done

# A built-in scene, since a batch would record the full path of a file.
fdtd batch quick -o batch --model wyld --duration 0.01 --sweep rotors.0.rpm=40,400 --backend cpu

mv "$work/$name" "$here"
