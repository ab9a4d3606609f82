# Activates a clyde home in nushell. `clyde setup` writes this file again, so do not edit it.

$env.CLYDE_HOME = {{home}}
$env.CLYDE_INST_DIR = {{prefix}}

load-env (do {
    let put_first = {|folder, entries|
        let ours = $env.CLYDE_INST_DIR | path join ...$folder
        $entries | split row (char esep) | where {|entry| $entry != $ours } | prepend $ours
    }
    let path = { PATH: (do $put_first [bin] ($env.PATH? | default [])) }
    if $nu.os-info.name == "windows" { return $path }

    let data = if ($env.XDG_DATA_DIRS? | is-empty) { "/usr/local/share:/usr/share" } else { $env.XDG_DATA_DIRS }
    $path | merge {
        # To `man`, an empty entry means the system's folders.
        MANPATH: (do $put_first [share man] ($env.MANPATH? | default "") | str join ":")
        XDG_DATA_DIRS: (do $put_first [share] $data | str join ":")
    }
})

# The variables that installed packages set.
load-env (_clyde_text ($env.CLYDE_HOME | path join scripts variables.json) | from json | default {})

{{nuHook}}