# PowerShell completion for {{program}}, generated from its command definitions.

Register-ArgumentCompleter -Native -CommandName '{{program}}', '{{program}}.exe', '{{program}}.cmd' -ScriptBlock {
    param($word, $commandAst, $cursor)
    $command = '{{program}}'
    $at = $command
    $source = ''
    $offered = @()
    $flags = @()

    $typed = @($commandAst.CommandElements | Select-Object -Skip 1 | Where-Object { $_.Extent.EndOffset -lt $cursor })
    foreach ($element in $typed) {
        if ($at -cne $command) {
            $at = $command
            continue
        }
        # When nothing is offered, PowerShell offers file names.
        if ($element.Extent.Text -eq '--') { return }
        switch -CaseSensitive ("$command $($element.Extent.Text)") {
{{moves}}
        }
    }
    switch -CaseSensitive ($at) {
{{offers}}
    }

    if ($word.StartsWith('-')) {
        $offered = $flags
    } elseif ($source -eq 'files') {
        return
    } elseif ($source) {
        # Only plain characters, since the launcher may be a batch file.
        $offered += @(& clyde __names $source ($word -replace '[^\w./+-]') 2> $null | ForEach-Object { "$_ $_" })
    }
    foreach ($candidate in $offered) {
        $text, $summary = $candidate -split ' ', 2
        if ($text.StartsWith($word, [StringComparison]::OrdinalIgnoreCase)) {
            [Management.Automation.CompletionResult]::new($text, $text, 'ParameterValue', $summary)
        }
    }
}
