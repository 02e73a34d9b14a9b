# shellcheck shell=bash
_vfdtool() {
  mapfile -t COMPREPLY < <("$1" __complete "${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null)
}
# With no candidates, bash falls back to file names.
complete -o default -F _vfdtool vfdtool
