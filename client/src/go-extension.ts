import { basename } from 'node:path';
import * as vscode from 'vscode';

const followed = ['goroot', 'alternateTools', 'toolsEnvVars', 'buildTags'];

/** The Go extension's settings that say which Go to use, and how. That extension too runs only where there is trust. */
export function goExtensionSettings(): Record<string, unknown> | undefined {
  if (!vscode.workspace.isTrusted) return undefined;
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
  const settings = vscode.workspace.getConfiguration('go', folder);
  return Object.fromEntries(
    followed.map((name) => [name, withVariables(settings.get(name), folder?.fsPath)]),
  );
}

export function affectsGoExtensionSettings(change: vscode.ConfigurationChangeEvent): boolean {
  return followed.some((name) => change.affectsConfiguration(`go.${name}`));
}

/** Puts in the variables that the Go extension allows in its settings. */
function withVariables(value: unknown, folder = ''): unknown {
  if (typeof value === 'object' && value !== null) {
    return Object.fromEntries(
      Object.entries(value).map(([key, inner]) => [key, withVariables(inner, folder)]),
    );
  }
  if (typeof value !== 'string') return value;
  return value
    .replace(/\$\{env:([^}]+)\}/g, (_variable, name: string) => process.env[name.trim()] ?? '')
    .replace(/\$\{workspace(?:Folder|Root)\}/g, () => folder)
    .replace(/\$\{workspaceFolderBasename\}/g, () => basename(folder));
}
