# Switches to the tools of the nearest project at each prompt and cd. activate.ps1 sources it; do not edit it.
# It works as hook.sh does, and shares the exported variables that are explained there.

function global:Read-ClydeFile([string] $Path) {
    try { if ([IO.File]::Exists($Path)) { return [IO.File]::ReadAllText($Path) } } catch { }
    ''
}

function global:Test-ClydeKey([string] $Text, [string] $Key, [string] $Value) {
    $Text -match ('(?m)(^|[{,])[ \t]*["'']?' + $Key + '["'']?[ \t]*:\s*["'']?(' + $Value + ')')
}

function global:Find-ClydeManifest {
    # Outside Windows, a process's working folder has its links followed.
    $folder = $ExecutionContext.SessionState.Path.CurrentFileSystemLocation.ProviderPath
    if ([IO.Path]::PathSeparator -eq ':' -and [IO.Directory]::Exists($folder)) {
        try { [IO.Directory]::SetCurrentDirectory($folder); $folder = [IO.Directory]::GetCurrentDirectory() } catch { }
    }
    for (; $folder; $folder = [IO.Path]::GetDirectoryName($folder)) {
        foreach ($name in 'clyde.config.yaml', 'clyde.config.yml', 'clyde.config.json', '.clyderc', '.clyderc.yaml', '.clyderc.yml', '.clyderc.json') {
            $file = [IO.Path]::Combine($folder, $name)
            if ([IO.File]::Exists($file)) { return $file }
        }
        $file = [IO.Path]::Combine($folder, 'package.json')
        if ((Read-ClydeFile $file) -cmatch '"clyde"\s*:\s*\{') { return $file }
    }
}

function global:Test-ClydeOff {
    if ($env:CLYDE_SWITCH_PROJECTS) { return $env:CLYDE_SWITCH_PROJECTS -match 'false|no|0' }
    $config = Read-ClydeFile ([IO.Path]::Combine($ClydeHook.Home, 'scripts', 'config-path'))
    Test-ClydeKey (Read-ClydeFile $config) 'switch_projects' 'false|no|0'
}

function global:Get-ClydeFolders([string] $Prefix) {
    $folders = @{ PATH = [IO.Path]::Combine($Prefix, 'bin') }
    if ([IO.Path]::PathSeparator -eq ':') { $folders += @{ MANPATH = "$Prefix/share/man"; XDG_DATA_DIRS = "$Prefix/share" } }
    $folders
}

function global:Set-ClydeVariable([string] $Name, [string] $Value) {
    $was = [Environment]::GetEnvironmentVariable($Name)
    if ($null -ne $was) { [Environment]::SetEnvironmentVariable("_CLYDE_WAS_$Name", "=$was") }
    [Environment]::SetEnvironmentVariable("_CLYDE_SET_$Name", "=$Value")
    [Environment]::SetEnvironmentVariable($Name, $Value)
    $env:_CLYDE_NAMES += "$Name "
}

function global:Exit-ClydeProject {
    if (-not $env:_CLYDE_PREFIX) { return }
    $separator = [IO.Path]::PathSeparator
    $folders = Get-ClydeFolders $env:_CLYDE_PREFIX
    foreach ($name in -split "$env:_CLYDE_NAMES") {
        $now = [Environment]::GetEnvironmentVariable($name)
        $was = [Environment]::GetEnvironmentVariable("_CLYDE_WAS_$name")
        if ("=$now" -ceq [Environment]::GetEnvironmentVariable("_CLYDE_SET_$name")) {
            if ($was -like '=*') { [Environment]::SetEnvironmentVariable($name, $was.Substring(1)) }
            else { [Environment]::SetEnvironmentVariable($name, [NullString]::Value) }
        } elseif ($now -and $folders.ContainsKey($name)) {
            [Environment]::SetEnvironmentVariable($name, ($now.Split($separator) -cne $folders[$name]) -join $separator)
        }
        foreach ($kind in 'WAS', 'SET') { [Environment]::SetEnvironmentVariable("_CLYDE_${kind}_$name", [NullString]::Value) }
    }
    $env:_CLYDE_PREFIX = $null
    $env:_CLYDE_NAMES = $null
}

function global:Enter-ClydeProject($Choice) {
    $env:_CLYDE_PREFIX = $Choice.prefix
    foreach ($entry in (Get-ClydeFolders $Choice.prefix).GetEnumerator()) {
        Set-ClydeVariable $entry.Key ($entry.Value + [IO.Path]::PathSeparator + [Environment]::GetEnvironmentVariable($entry.Key))
    }
    foreach ($pair in $Choice.variables) { Set-ClydeVariable $pair.name $pair.text.Substring(1) }
}

function global:Switch-ClydeProject {
    $now = ''
    $manifest = Find-ClydeManifest
    if ($manifest -and -not (Test-ClydeOff)) {
        $project = [IO.Path]::Combine($ClydeHook.Home, 'projects', ($manifest -replace '^[\\/]+|^(\w):', '$1') + '.d')
        $declared = Read-ClydeFile $manifest
        $locked = Read-ClydeFile (Read-ClydeFile "$project/lockfile")
        $choices = Read-ClydeFile "$project/choices.json"
        $now = $manifest + $declared + $locked + $choices
    }
    if ($now.Equals($ClydeHook.Seen)) { return }
    $ClydeHook.Seen = $now
    $ClydeHook.Untold = $false
    Exit-ClydeProject
    if (-not $now) { return }
    foreach ($choice in $(if ($choices) { ConvertFrom-Json $choices | ForEach-Object { $_ } })) {
        $isBuilt = [IO.File]::Exists([IO.Path]::Combine([IO.Path]::GetDirectoryName($choice.prefix), 'sealed.json'))
        $copies = "$project/$($choice.id)"
        if ($isBuilt -and $declared.Equals((Read-ClydeFile "$copies.manifest")) -and $locked.Equals((Read-ClydeFile "$copies.lock"))) {
            return Enter-ClydeProject $choice
        }
    }
    $ClydeHook.Untold = Test-ClydeKey $declared 'project' 'true'
}

# So that `cd project && make` already has the tools. Windows PowerShell 5.1 has no such event.
function global:Add-ClydeToLocationChange {
    if ($PSVersionTable.PSVersion.Major -lt 7) { return }
    if (-not $ClydeHook.AfterCd) {
        $ClydeHook.AfterCd = [EventHandler[Management.Automation.LocationChangedEventArgs]] { Switch-ClydeProject }
    }
    # Last, because direnv must go first, or it would later put our entry back.
    $commands = $ExecutionContext.InvokeCommand
    $others = [Delegate]::Remove($commands.LocationChangedAction, $ClydeHook.AfterCd)
    $commands.LocationChangedAction = [Delegate]::Combine($others, $ClydeHook.AfterCd)
}

function global:Invoke-ClydeAtPrompt {
    $ClydeHook.Prompted = $true
    Add-ClydeToLocationChange
    Switch-ClydeProject
    if ($ClydeHook.Untold) { [Console]::Error.WriteLine('clyde: to trust this project and use its tools, run `clyde sync`') }
    $ClydeHook.Untold = $false
}

# Each wrapper keeps its own earlier prompt, since another one may wrap it in turn.
function global:Add-ClydeToPrompt {
    $earlier = Get-Content Function:\prompt -ErrorAction Ignore
    $function:global:prompt = {
        $succeeded = $global:?
        Invoke-ClydeAtPrompt
        # The only way to give back the `$?` of the user's command.
        if (-not $succeeded) { Write-Error '' -ErrorAction Ignore }
        if ($earlier) { & $earlier }
    }.GetNewClosure()
}

# starship and its kin replace the prompt without calling the old one. This runs between the prompt and the line editor.
function global:Read-ClydeCommandLine {
    $succeeded = $global:?
    if (-not $ClydeHook.Prompted) {
        Add-ClydeToPrompt
        Add-ClydeToLocationChange
        Switch-ClydeProject
    }
    $ClydeHook.Prompted = $false
    if (-not $succeeded) { Write-Error '' -ErrorAction Ignore }
    & $function:PSConsoleHostReadLine
}

if (-not (Test-Path Variable:\global:ClydeHook)) {
    $global:ClydeHook = @{ Untold = $false; Prompted = $false; AfterCd = $null }
    Add-ClydeToPrompt
    # An alias, because a later `Import-Module PSReadLine` defines the function again.
    if (Test-Path Function:\PSConsoleHostReadLine) { Set-Alias -Scope Global PSConsoleHostReadLine Read-ClydeCommandLine }
}
$ClydeHook.Home = $env:CLYDE_HOME
$ClydeHook.Seen = 'stale'
