# Activates a clyde home in PowerShell. `clyde setup` writes this file again, so do not edit it.

$env:CLYDE_HOME = {{home}}
$env:CLYDE_INST_DIR = {{prefix}}

# A project that is in force goes back in front at the next prompt.
if (Test-Path Function:\Exit-ClydeProject) { Exit-ClydeProject }

# A scope of its own, so that nothing else is left in the session.
& {
    $separator = [string][IO.Path]::PathSeparator

    function Join-First([string] $Folder, [string[]] $Entries) {
        $ours = [IO.Path]::Combine($env:CLYDE_INST_DIR, $Folder)
        (@($ours) + @($Entries | Where-Object { $_ -cne $ours })) -join $separator
    }

    if ($env:PATH) {
        $env:PATH = Join-First 'bin' ($env:PATH -split $separator)
    } else {
        $env:PATH = Join-First 'bin' @()
    }
    if ($separator -eq ':') {
        # To `man`, an empty entry means the system's folders.
        $env:MANPATH = Join-First 'share/man' ("$env:MANPATH" -split ':')
        if (-not $env:XDG_DATA_DIRS) { $env:XDG_DATA_DIRS = '/usr/local/share:/usr/share' }
        $env:XDG_DATA_DIRS = Join-First 'share' ($env:XDG_DATA_DIRS -split ':')
    }

    foreach ($program in 'clyde', 'clydetools') {
        $completions = [IO.Path]::Combine($env:CLYDE_HOME, 'scripts', "complete-$program.ps1")
        if (Test-Path -LiteralPath $completions) { . $completions }
    }

    foreach ($name in 'variables.ps1', 'hook.ps1') {
        $script = [IO.Path]::Combine($env:CLYDE_HOME, 'scripts', $name)
        if (Test-Path -LiteralPath $script) { . $script }
    }
}
