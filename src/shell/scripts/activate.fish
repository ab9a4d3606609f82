# Activates a clyde home in fish. `clyde setup` writes this file again, so do not edit it.

set -gx CLYDE_HOME {{home}}
set -gx CLYDE_INST_DIR {{prefix}}

# A project that is in force goes back in front at the end.
functions -q _clyde_leave; and _clyde_leave

# Sets the variable to the remaining arguments, with the folder at their front and nowhere else.
function _clyde_put_first --argument-names variable folder
    set -l --path entries $argv[3..-1]
    while set -l index (contains --index -- $folder $entries)
        set -e entries[$index]
    end
    set entries $folder $entries
    set -gx $variable "$entries"
end

_clyde_put_first PATH $CLYDE_INST_DIR/bin $PATH
# To `man`, an empty entry means the system's folders.
_clyde_put_first MANPATH $CLYDE_INST_DIR/share/man "$MANPATH"
if test -n "$XDG_DATA_DIRS"
    _clyde_put_first XDG_DATA_DIRS $CLYDE_INST_DIR/share $XDG_DATA_DIRS
else
    _clyde_put_first XDG_DATA_DIRS $CLYDE_INST_DIR/share /usr/local/share /usr/share
end
functions --erase _clyde_put_first

# fish read XDG_DATA_DIRS as it started. The first entry, the user's own folder, stays first.
if not contains -- $CLYDE_INST_DIR/share/fish/vendor_completions.d $fish_complete_path
    set -g fish_complete_path $fish_complete_path[1] $CLYDE_INST_DIR/share/fish/vendor_completions.d $fish_complete_path[2..-1]
end

set -g _clyde_home $CLYDE_HOME
for _clyde_script in $CLYDE_HOME/scripts/{variables,hook}.fish
    if test -f $_clyde_script
        source $_clyde_script
    end
end
set -e _clyde_script
true
