import type { GoSettings } from '../host/find-go';
import { Analyser } from './analyser';
import { filesFor, printRemarks, reportOnAll } from './batch';
import type { VariableRecord } from './file-report';
import { locationText } from './locations';
import { note, print, printJsonList } from './output';
import { printable } from './printable';

export interface ExplainOptions {
  readonly format: 'text' | 'json';
  readonly jobs?: number;
}

const NEW_BYTES = { heap: 'new bytes on the heap', stackWhileSmall: 'new bytes on the heap above 32 B' };

export async function explainVariables(
  settings: GoSettings,
  patterns: string[],
  options: ExplainOptions,
): Promise<void> {
  const analyser = new Analyser({ settings, task: { command: 'explain' } });
  const paths = filesFor(analyser, patterns);
  const reports = await reportOnAll(analyser, paths, options.jobs);
  printRemarks(reports);
  const byFile = reports.map(({ variables = [] }) => variables);
  if (options.format === 'json') return printJsonList(byFile);
  for (const variables of byFile) print(variables.map(variableText));
  if (byFile.flat().some(({ storage }) => storage === 'stack')) {
    note('"stack" is said of the variable alone; `pointee allocations FILE` lists all that allocates');
  }
}

function variableText(variable: VariableRecord): string {
  const { name, type, kind, size, storage, newBytes } = variable;
  const facts = [
    kind,
    size === null ? 'size unknown' : `${size} B`,
    storage === 'unknown' ? 'storage unknown' : storage,
    ...(newBytes ? [NEW_BYTES[newBytes]] : []),
  ];
  return `${locationText(variable)}: ${name} ${printable(type)} (${facts.join(', ')})`;
}
