// The script for PowerShell. Its tables are lists, because a hash table would take -t and -T for one key.
import type { CommandModel, FlagModel, ProgramModel, Value } from "./command-model";
import { quoteForPowerShell as quote } from "./quoting";

export function writePowerShellScript({ flags, commands }: ProgramModel): string {
  const top: CommandModel = { name: "", description: "", flags, value: { kind: "text" } };
  return `# Completions for xun in PowerShell.
Register-ArgumentCompleter -Native -CommandName xun, xun.cmd, xun.ps1 -ScriptBlock {
  param($current, $ast, $cursor)
  # A profile may have turned it on, and a field that is left out must read as nothing.
  Set-StrictMode -Off
  $commands = @(
${[top, ...commands].map(writeCommand).join("\n")}
  )

  function Find-Named($list, $name) { $list | Where-Object { $_.Names -ccontains $name } }
  function New-Result($text, $label, $type, $help) {
    if ($text -notmatch '^[\\w.+=~/\\\\:-]+$') {
      $text = "'$([Management.Automation.Language.CodeGeneration]::EscapeSingleQuotedStringContent($text))'"
    }
    [Management.Automation.CompletionResult]::new($text, $label, $type, $(if ($help) { $help } else { $label }))
  }
  function Complete-Named($list, $type, $prefix = '') {
    foreach ($item in $list) {
      $item.Names | Where-Object { $_ -and "$prefix$_".StartsWith($current, [StringComparison]::Ordinal) } |
        ForEach-Object { New-Result "$prefix$_" $_ $type $item.Description }
    }
  }
  # PowerShell's own completion of paths escapes brackets, which a program would take as part of the name.
  function Complete-Path($kind) {
    $null = $current.Trim("'", '"') -match '^(.*[/\\\\])?(.*)$'
    $folder, $start = $Matches[1], $Matches[2]
    $place = if ($folder) { $folder } else { '.' }
    Get-ChildItem -LiteralPath $place -Force -Directory:($kind -eq 'folder') -ErrorAction Ignore |
      Where-Object { $_.Name.StartsWith($start, [StringComparison]::OrdinalIgnoreCase) } |
      ForEach-Object {
        $type = if ($_.PSIsContainer) { 'ProviderContainer' } else { 'ProviderItem' }
        New-Result "$folder$($_.Name)" $_.Name $type
      }
  }

  $command = $commands[0]
  $flag = $null
  $afterDashes = $false
  foreach ($element in $ast.CommandElements | Select-Object -Skip 1) {
    if ($element.Extent.EndOffset -ge $cursor) { break }
    $word = $element.Extent.Text
    if ($flag.Kind) { $flag = $null }
    elseif ($afterDashes) { continue }
    elseif ($word -eq '--') { $afterDashes = $true }
    elseif ($word -like '-*') { $flag = Find-Named $command.Flags $word }
    elseif ($command -eq $commands[0]) { $command = Find-Named $commands $word }
  }

  $results = if (-not $flag.Kind -and -not $afterDashes -and $current -like '-*') {
    $name = $current.Split('=')[0]
    if ($name -ceq $current) { Complete-Named $command.Flags ParameterName }
    else { Complete-Named @{ Names = (Find-Named $command.Flags $name).Choices } ParameterValue "$name=" }
  } elseif ($command -eq $commands[0]) {
    Complete-Named $commands Command
  } else {
    $value = if ($flag.Kind) { $flag } else { $command }
    if ($value.Kind -in 'file', 'folder') { Complete-Path $value.Kind }
    else { Complete-Named @{ Names = $value.Choices } ParameterValue }
  }
  # Given nothing at all, PowerShell would offer every file.
  if ($results) { $results } else { '' }
}
`;
}

function writeCommand({ name, description, flags, value }: CommandModel): string {
  const rows = flags.map((flag) => `      @{ ${writeFields(flag)} }\n`).join("");
  return `    @{ ${writeFields({ names: [name], description, value })}; Flags = @(\n${rows}    ) }`;
}

function writeFields({ names, description, value }: FlagModel): string {
  const fields = [`Names = ${writeList(names)}`, `Description = ${quote(description)}`];
  return [...fields, ...(value ? writeValue(value) : [])].join("; ");
}

function writeValue(value: Value): string[] {
  const choices = value.kind === "choice" ? [`Choices = ${writeList(value.choices)}`] : [];
  return [`Kind = ${quote(value.kind)}`, ...choices];
}

function writeList(words: readonly string[]): string {
  return `@(${words.map(quote).join(", ")})`;
}
