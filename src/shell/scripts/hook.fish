# Switches to the tools of the nearest project. activate.fish sources it; do not edit it.
# It works as hook.sh does, and shares the exported variables that are explained there.

# Leaves the file's text in _clyde_text.
function _clyde_read --no-scope-shadowing
    set _clyde_text ''
    if test -f "$argv[1]" -a -r "$argv[1]"
        read --null _clyde_text <$argv[1]
    end
end

function _clyde_find_manifest --no-scope-shadowing
    set -l folder (builtin realpath -- $PWD 2>/dev/null | string collect)
    while true
        for name in clyde.config.{yaml,yml,json} .clyderc{,.yaml,.yml,.json}
            set _clyde_manifest "$folder/$name"
            test -f $_clyde_manifest; and return 0
        end
        set _clyde_manifest "$folder/package.json"
        _clyde_read $_clyde_manifest
        string match -qr '"clyde"\s*:\s*\{' -- "$_clyde_text"; and return 0
        string match -qr '(?s)^(?<folder>.*)/' -- "$folder"; or return 1
    end
end

function _clyde_says --argument-names text key value
    string match -qr '(?m)(^|[{,\r\x{feff}])[ \t]*["\']?'$key'["\']?[ \t]*:\s*["\']?(?i:'$value')' -- "$text"
end

function _clyde_is_off
    if test -n "$CLYDE_SWITCH_PROJECTS"
        string match -qir 'false|no|0' -- $CLYDE_SWITCH_PROJECTS
    else
        set -l _clyde_text
        _clyde_read $_clyde_home/scripts/config-path
        _clyde_read "$_clyde_text"
        _clyde_says "$_clyde_text" switch_projects 'false|no|0'
    end
end

function _clyde_set --argument-names _clyde_name _clyde_value
    # A universal variable is only hidden, and so comes back by itself.
    set -l _clyde_was ''
    if set -qg $_clyde_name
        set -qgx $_clyde_name; and set _clyde_was "=$$_clyde_name"; or set _clyde_was "-$$_clyde_name"
        set -g _clyde_list_$_clyde_name $$_clyde_name
    end
    set -gx $_clyde_name $_clyde_value
    set -gx _CLYDE_WAS_$_clyde_name $_clyde_was
    set -gx _CLYDE_SET_$_clyde_name "=$$_clyde_name"
    set -gx _CLYDE_NAMES "$_CLYDE_NAMES$_clyde_name "
end

function _clyde_offer --no-scope-shadowing
    set -l _clyde_prefix $argv[2]
    test -z "$_CLYDE_PREFIX" -a -f $_clyde_prefix/../sealed.json; or return 0
    _clyde_read $_clyde_project/$argv[1].manifest
    test "=$_clyde_text" = "=$_clyde_declared"; or return 0
    _clyde_read $_clyde_project/$argv[1].lock
    test "=$_clyde_text" = "=$_clyde_locked"; or return 0

    set -gx _CLYDE_PREFIX $_clyde_prefix
    _clyde_set PATH "$_clyde_prefix/bin:$PATH"
    _clyde_set MANPATH "$_clyde_prefix/share/man:$MANPATH"
    _clyde_set XDG_DATA_DIRS "$_clyde_prefix/share:$XDG_DATA_DIRS"
    if test -d $_clyde_prefix/share/fish/vendor_completions.d
        set -g fish_complete_path $fish_complete_path[1] $_clyde_prefix/share/fish/vendor_completions.d $fish_complete_path[2..-1]
    end
    while set -q argv[4]
        _clyde_set $argv[3] $argv[4]
        set -e argv[3..4]
    end
end

function _clyde_restore --argument-names _clyde_name
    set -l _clyde_set _CLYDE_SET_$_clyde_name
    set -l _clyde_was _CLYDE_WAS_$_clyde_name
    set -l _clyde_list _clyde_list_$_clyde_name
    if set -q $_clyde_name; and test "=$$_clyde_name" = "$$_clyde_set"
        set -l _clyde_value
        string match -qr '(?s)^.(?<_clyde_value>.*)' -- "$$_clyde_was"
        set -q $_clyde_list; and set _clyde_value $$_clyde_list
        switch "$$_clyde_was"
            case '=*'
                set -gx $_clyde_name $_clyde_value
            case '-*'
                set -gu $_clyde_name $_clyde_value
            case '*'
                set -eg $_clyde_name
        end
    else if contains $_clyde_name PATH MANPATH XDG_DATA_DIRS
        # The user has changed it, so it only loses our entry.
        set -l --path _clyde_entries "$$_clyde_name"
        for _clyde_entry in $_CLYDE_PREFIX/{bin,share/man,share}
            set -l _clyde_index (contains --index -- $_clyde_entry $_clyde_entries); or continue
            set -e _clyde_entries[$_clyde_index]
            set -gx $_clyde_name "$_clyde_entries"
        end
    end
    set -eg $_clyde_set $_clyde_was $_clyde_list
end

function _clyde_leave
    test -n "$_CLYDE_PREFIX"; or return 0
    for _clyde_name in (string match -ar '\w+' -- "$_CLYDE_NAMES")
        _clyde_restore $_clyde_name
    end
    if set -l index (contains --index -- $_CLYDE_PREFIX/share/fish/vendor_completions.d $fish_complete_path)
        set -e fish_complete_path[$index]
    end
    set -eg _CLYDE_PREFIX _CLYDE_NAMES
end

function _clyde_switch
    set -l _clyde_text
    set -l _clyde_manifest
    set -l _clyde_project
    set -l _clyde_declared
    set -l _clyde_locked
    set -l _clyde_now
    if _clyde_find_manifest; and not _clyde_is_off
        set _clyde_project $_clyde_home/projects$_clyde_manifest.d
        _clyde_read $_clyde_manifest
        set _clyde_declared "$_clyde_text"
        _clyde_read $_clyde_project/lockfile
        _clyde_read "$_clyde_text"
        set _clyde_locked "$_clyde_text"
        _clyde_read $_clyde_project/choices.fish
        set _clyde_now "$_clyde_manifest$_clyde_declared$_clyde_locked$_clyde_text"
    end
    # direnv puts back a whole PATH, which may lack our entry.
    if set -q DIRENV_DIFF; and set -q _CLYDE_PREFIX; and not contains -- $_CLYDE_PREFIX/bin $PATH
        set -g _clyde_seen stale
    end
    test "=$_clyde_now" != "=$_clyde_seen"; or return 0
    set -g _clyde_seen "$_clyde_now"
    set -eg _clyde_untold
    _clyde_leave
    test -n "$_clyde_now"; or return 0
    test -f $_clyde_project/choices.fish; and source $_clyde_project/choices.fish
    if test -z "$_CLYDE_PREFIX"; and _clyde_says "$_clyde_declared" project true
        set -g _clyde_untold
    end
end

function _clyde_tell
    _clyde_switch
    set -q _clyde_untold; or return 0
    set -eg _clyde_untold
    echo 'clyde: to trust this project and use its tools, run `clyde sync`' >&2
end

# Handlers run in the order of their definition, and direnv must go first, or it would later put our entry back.
function _clyde_hook --on-event fish_prompt
    set -g _clyde_seen stale
    _clyde_tell
    function _clyde_hook --on-event fish_prompt
        _clyde_tell
    end
end

# So that `cd project; and make` already has the tools.
function _clyde_after_cd --on-variable PWD
    functions -q __direnv_export_eval; or _clyde_switch
end

set -g _clyde_seen stale
_clyde_switch
