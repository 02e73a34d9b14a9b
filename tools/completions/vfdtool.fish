function __vfdtool_candidates
    set -l words (commandline -opc)
    set -l current (commandline -ct)
    $words[1] __complete $words[2..] "$current" 2>/dev/null
end
complete -c vfdtool -f -n 'count (__vfdtool_candidates) >/dev/null' -a '(__vfdtool_candidates)'
