# fish completion for {{program}}, generated from its command definitions.

function __{{program}}_candidates
    set -l command {{program}}
    set -l at {{program}}
    set -l typed (commandline --current-process --tokenize --cut-at-cursor)
    set -l word (commandline --current-token --cut-at-cursor)
    set -l lead ''
    set -l source
    set -l offered
    set -l flags

    if string match --quiet -- '--*=*' "$word"
        set -l halves (string split --max 1 -- = "$word")
        set --append typed $halves[1]
        set lead $halves[1]=
        set word $halves[2]
    end
    for earlier in $typed[2..-1]
        if test "$at" != "$command"
            set at $command
            continue
        end
        switch "$command $earlier"
            case "$command --"; set at ''; set source files; break
{{moves}}
        end
    end
    switch "$at"
{{offers}}
    end

    if string match --quiet -- '-*' "$word"
        set offered $flags
    else if test "$source" = files; or string match --quiet --regex -- '^packages [./~]' "$source $word"
        # What fish offers a command that it does not know: file names.
        set offered (complete --do-complete "__{{program}}_files $word")
    else if test -n "$source"
        set --append offered (command clyde __names $source "$word" 2>/dev/null)
    end
    string join -- \n $lead$offered
end

complete --command {{program}} --erase
complete --command {{program}} --no-files --arguments '(__{{program}}_candidates)'
