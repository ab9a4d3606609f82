# Installs clyde from a release, then runs `clyde sync`. For Windows PowerShell 5.1 and PowerShell 7.
#
#   powershell -ExecutionPolicy Bypass -File bootstrap.ps1 RELEASE_URL [ARGUMENTS OF SYNC...]
#
# There is no param block, so that the flags of sync reach it as they were typed.

$ErrorActionPreference = 'Stop'
# Windows PowerShell downloads many times slower while it draws its progress bar.
$ProgressPreference = 'SilentlyContinue'

$usage = 'usage: bootstrap.ps1 RELEASE_URL [ARGUMENTS OF SYNC...]'
$onWindows = [Environment]::OSVersion.Platform -eq 'Win32NT'

function Stop-Bootstrap([string] $Message, [string] $Hint, [int] $ExitCode = 1) {
    [Console]::Error.WriteLine("error: $Message")
    [Console]::Error.WriteLine("hint: $Hint")
    exit $ExitCode
}

function Get-AssetName {
    if ($onWindows) {
        $system = 'windows.exe'
        # A 32-bit PowerShell sees the machine's own CPU only in the second variable.
        $machine = $env:PROCESSOR_ARCHITECTURE
        if ($env:PROCESSOR_ARCHITEW6432) { $machine = $env:PROCESSOR_ARCHITEW6432 }
    } else {
        $system = @{ Linux = 'linux'; Darwin = 'macos' }["$(uname -s)"]
        $machine = uname -m
    }
    $arch = @{ amd64 = 'x86_64'; x86_64 = 'x86_64'; arm64 = 'aarch64'; aarch64 = 'aarch64' }["$machine"]
    if (-not $arch -or -not $system) {
        Stop-Bootstrap "there is no clyde executable for this $machine machine" 'install Node 20 or later, and the npm package'
    }
    "clyde-$arch-$system"
}

function Save-ReleaseFile([string] $Name, [string] $Destination) {
    try {
        # Not -OutFile, which takes brackets in a path for a pattern.
        $response = Invoke-WebRequest -UseBasicParsing -Uri "$release/$Name"
        [IO.File]::WriteAllBytes($Destination, $response.RawContentStream.ToArray())
    } catch {
        Stop-Bootstrap "cannot download ${Name}: $($_.Exception.Message)" 'check the release URL and your connection; nothing was changed'
    }
}

if ($args.Count -gt 0 -and $args[0] -in @('-h', '--help')) {
    $usage
    exit 0
}
if ($args.Count -eq 0 -or "$($args[0])" -notmatch '^https?://.') {
    Stop-Bootstrap 'the first argument must be the URL of a release' $usage 2
}
$release = "$($args[0])".TrimEnd('/')
$syncArguments = @($args | Select-Object -Skip 1)
$asset = Get-AssetName

# Zero leaves the choice to the system. Anything else may be an old default that lacks TLS 1.2.
if ([int][Net.ServicePointManager]::SecurityProtocol -ne 0) {
    [Net.ServicePointManager]::SecurityProtocol = [Net.ServicePointManager]::SecurityProtocol -bor [Net.SecurityProtocolType]::Tls12
}

$work = [IO.Path]::Combine([IO.Path]::GetTempPath(), "clyde-bootstrap-$([Guid]::NewGuid())")
$null = [IO.Directory]::CreateDirectory($work)
try {
    if (-not $onWindows) { chmod 700 $work }
    $sums = [IO.Path]::Combine($work, 'SHA256SUMS')
    Save-ReleaseFile 'SHA256SUMS' $sums
    $pattern = '^[0-9a-f]{64} [ *]' + [regex]::Escape($asset) + '$'
    $lines = @([IO.File]::ReadAllLines($sums) | Where-Object { $_ -match $pattern })
    if ($lines.Count -ne 1) {
        Stop-Bootstrap "SHA256SUMS does not give one sha256 for $asset" 'check that the URL is a release that has this platform'
    }
    $expected = $lines[0].Substring(0, 64).ToLowerInvariant()

    $clyde = [IO.Path]::Combine($work, 'clyde' + [IO.Path]::GetExtension($asset))
    [Console]::Error.WriteLine("Downloading $asset")
    Save-ReleaseFile $asset $clyde
    # Not Get-FileHash, which Windows PowerShell cannot load when PowerShell 7 started it.
    $digest = [Security.Cryptography.SHA256]::Create().ComputeHash([IO.File]::ReadAllBytes($clyde))
    $actual = [BitConverter]::ToString($digest).Replace('-', '').ToLowerInvariant()
    if ($actual -ne $expected) {
        Stop-Bootstrap "$asset has sha256 $actual, but SHA256SUMS gives $expected" 'try again; nothing was changed'
    }
    if (-not $onWindows) { chmod 700 $clyde }

    # Windows PowerShell would take a redirected line on standard error for a failure.
    $ErrorActionPreference = 'Continue'
    try {
        # The executable copies itself into the home. Standard output is left to sync, for --json.
        & $clyde setup --update-scripts | ForEach-Object { [Console]::Error.WriteLine($_) }
    } catch {
        Stop-Bootstrap "$asset does not run here: $($_.Exception.Message)" 'use the npm package instead'
    }
    if ($LASTEXITCODE -eq 0) { & $clyde sync @syncArguments }
    exit $LASTEXITCODE
} finally {
    Remove-Item -LiteralPath $work -Recurse -Force -ErrorAction SilentlyContinue
}
