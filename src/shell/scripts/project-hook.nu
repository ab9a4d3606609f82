# Switches to the tools of the nearest project at each prompt. It works as hook.sh does, and shares the exported
# variables that are explained there.

def _clyde_read [file: string] {
    if ($file | path expand | path type) == file { try { open --raw $file | into binary } catch { 0x[] } } else { 0x[] }
}

def _clyde_text [file: string] { if $file == "" { "" } else { _clyde_read $file | decode utf-8 } }

def _clyde_says [file: string, key: string, value: string] {
    (_clyde_text $file) =~ ('(?m)(^|[{,\r\x{feff}])[ \t]*["\x27]?' + $key + '["\x27]?[ \t]*:\s*["\x27]?(?i:' + $value + ')')
}

def _clyde_find_manifest [] {
    mut folder = $env.PWD | path expand
    loop {
        for name in [clyde.config.yaml clyde.config.yml clyde.config.json .clyderc .clyderc.yaml .clyderc.yml .clyderc.json package.json] {
            let file = $folder | path join $name
            if ($file | path expand | path type) != file { continue }
            if $name != package.json or (_clyde_text $file) =~ '"clyde"\s*:\s*\{' { return $file }
        }
        let parent = $folder | path dirname
        if $parent in ["" $folder] { return "" }
        $folder = $parent
    }
    ""
}

def _clyde_is_off [] {
    if ($env.CLYDE_SWITCH_PROJECTS? | is-not-empty) { return ($"($env.CLYDE_SWITCH_PROJECTS)" =~ '(?i)false|no|0') }
    _clyde_says (_clyde_text ($env.CLYDE_HOME | path join scripts config-path)) switch_projects 'false|no|0'
}

# "=" and the value, or nothing for a variable that is not set.
def _clyde_value [name: string] {
    if $name in $env { "=" + ([($env | get $name)] | flatten | str join (char esep)) } else { "" }
}

def _clyde_variable [name: string, value: string] {
    {($name): (if $name == PATH { $value | split row (char esep) } else { $value })}
}

def _clyde_folders [prefix: string] {
    let all = {PATH: ($prefix | path join bin), MANPATH: ($prefix | path join share man), XDG_DATA_DIRS: ($prefix | path join share)}
    if $nu.os-info.name == windows { $all | select PATH } else { $all }
}

# A call to another `def --env` would copy each variable, and `hide-env` would then hide only the copy.
def --env _clyde_leave [] {
    if ($env._CLYDE_PREFIX? | is-empty) { return }
    let folders = _clyde_folders $env._CLYDE_PREFIX
    for name in ($env._CLYDE_NAMES | split row " " | where $it != "") {
        let now = _clyde_value $name
        let was = _clyde_value $"_CLYDE_WAS_($name)"
        if $"=($now)" == (_clyde_value $"_CLYDE_SET_($name)") {
            if ($was starts-with "==") { load-env (_clyde_variable $name ($was | str substring 2..)) } else { hide-env --ignore-errors $name }
        } else if $name in $folders and $now != "" {
            let entries = $now | str substring 1.. | split row (char esep)
            load-env (_clyde_variable $name ($entries | where $it != ($folders | get $name) | str join (char esep)))
        }
        hide-env --ignore-errors $"_CLYDE_SET_($name)" $"_CLYDE_WAS_($name)"
    }
    hide-env _CLYDE_PREFIX _CLYDE_NAMES
}

def --env _clyde_enter [choice: record] {
    let lists = _clyde_folders $choice.prefix | items {|name, folder|
        {name: $name, value: ($folder + (char esep) + (_clyde_value $name | str substring 1..))}
    }
    let all = $lists | append ($choice.variables | each { {name: $in.name, value: ($in.text | str substring 1..)} })
    for one in $all {
        load-env {($"_CLYDE_WAS_($one.name)"): (_clyde_value $one.name), ($"_CLYDE_SET_($one.name)"): $"=($one.value)"}
        load-env (_clyde_variable $one.name $one.value)
    }
    load-env {_CLYDE_PREFIX: $choice.prefix, _CLYDE_NAMES: ($all | each { $"($in.name) " } | str join)}
}

def --env _clyde_hook [] {
    let manifest = _clyde_find_manifest
    let is_on = $manifest != "" and not (_clyde_is_off)
    let project = ($env.CLYDE_HOME | path join projects ($manifest | str replace --regex '^/|^(\w):' '$1')) + ".d"
    let now = if $is_on {
        let lockfile = _clyde_text ($project | path join lockfile)
        {manifest: $manifest, declared: (_clyde_read $manifest), locked: (_clyde_read $lockfile), choices: (_clyde_text ($project | path join choices.json))}
    } else { {} }
    if $now == $env._clyde_seen? { return }
    $env._clyde_seen = $now
    _clyde_leave
    if not $is_on { return }
    let matching = $now.choices | from json | default [] | where {|choice|
        ($choice.prefix | path dirname | path join sealed.json | path exists) and (
            (_clyde_read ($project | path join $"($choice.id).manifest")) == $now.declared
        ) and (_clyde_read ($project | path join $"($choice.id).lock")) == $now.locked
    }
    if ($matching | is-not-empty) {
        _clyde_enter $matching.0
    } else if (_clyde_says $manifest project "true") {
        print --stderr 'clyde: to trust this project and use its tools, run `clyde sync`'
    }
}

$env._clyde_seen = null
$env.config.hooks.pre_prompt = $env.config.hooks.pre_prompt? | default [] | where $it != "_clyde_hook" | append "_clyde_hook"
