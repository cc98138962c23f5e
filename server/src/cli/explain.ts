import { describeVariables, type VariableDescription } from '../explain/variables';
import type { Service } from '../service/service';
import { expandPatterns, readOrComplain } from './files';
import { locationOf, locationText, type Location } from './locations';
import { print, printJson, withProgress } from './output';

interface VariableRecord extends Location, Omit<VariableDescription, 'ident' | 'size'> {
  readonly size: number | null;
}

export function explainVariables(service: Service, patterns: string[], format: 'text' | 'json'): void {
  const records: VariableRecord[][] = [];
  withProgress(expandPatterns(service, patterns), (path) => records.push(variablesOf(service, path)));
  if (format === 'json') printJson(records.flat());
  else print(records.flat().map(variableText));
}

function variablesOf(service: Service, path: string): VariableRecord[] {
  const at = readOrComplain(service, path);
  if (!at) return [];
  try {
    return describeVariables(service.cache, at).map(({ ident, name, type, kind, size, storage }) => ({
      ...locationOf(at.file, ident.start),
      name,
      type,
      kind,
      size: size ?? null,
      storage,
    }));
  } catch (error) {
    service.onFailure(error, at.file, { start: 0, end: 0 });
    return [];
  }
}

function variableText(variable: VariableRecord): string {
  const { name, type, kind, size, storage } = variable;
  const facts = [
    kind,
    size === null ? 'size unknown' : `${size} B`,
    storage === 'unknown' ? 'storage unknown' : storage,
  ];
  return `${locationText(variable)}: ${name} ${type} (${facts.join(', ')})`;
}
