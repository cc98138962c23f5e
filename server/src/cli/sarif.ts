import { createHash } from 'node:crypto';
import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Sarif from 'sarif';
import { version } from '../../../package.json';
import type { AvailableFix, Fix } from '../edit/fix';
import { readRulePage } from '../host/rule-pages';
import { rules } from '../rules/catalogue';
import type { Finding } from '../rules/finding';
import { editsByFile } from '../service/fix-all';
import { type Identity, keyOf } from '../service/identity';
import type { Span } from '../syntax/ast';
import type { SourceFile } from '../syntax/source';
import { displayPath } from './locations';

const levels = { warning: 'warning', hint: 'note' } as const;
const sourceRoot = 'SRCROOT';

export function sarifLog(results: Sarif.Result[]): Sarif.Log {
  const run: Sarif.Run = {
    tool: { driver: { name: 'Pointee', semanticVersion: version, rules: rules.map(descriptorOf) } },
    originalUriBaseIds: { [sourceRoot]: { uri: pathToFileURL('./').href } },
    columnKind: 'utf16CodeUnits',
    results,
  };
  return { $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] };
}

function descriptorOf({ id, severity, summary }: (typeof rules)[number]): Sarif.ReportingDescriptor {
  const page = readRulePage(id);
  return {
    id,
    shortDescription: { text: summary },
    fullDescription: { text: summary },
    help: { text: page, markdown: page },
    defaultConfiguration: { level: levels[severity] },
  };
}

/** `counts` has how many findings above it in its file have each key, and it adds this one. */
export function sarifResult(
  finding: Finding,
  fixes: readonly Fix[],
  identity: Identity,
  counts: Map<string, number>,
): Sarif.Result {
  return {
    ruleId: finding.rule,
    ruleIndex: rules.findIndex(({ id }) => id === finding.rule),
    level: levels[finding.severity],
    message: messageOf(finding.message),
    locations: [locationOf(finding.file, finding.node)],
    partialFingerprints: { 'pointee/v1': fingerprintOf(finding.file, identity, counts) },
    relatedLocations: finding.related.map(({ file, node, message }, id) => ({
      id,
      ...locationOf(file, node),
      message: messageOf(message),
    })),
    fixes: fixes.flatMap((fix) => ('edits' in fix ? fixOf(fix) : [])),
  };
}

/** It has no line number in it. Findings that are alike in one declaration are numbered. */
function fingerprintOf(file: SourceFile, identity: Identity, counts: Map<string, number>): string {
  const key = keyOf(identity);
  const ordinal = (counts.get(key) ?? 0) + 1;
  counts.set(key, ordinal);
  const hash = createHash('sha256').update(`${displayPath(file.path)}\n${key}`);
  return `${hash.digest('hex').slice(0, 32)}:${ordinal}`;
}

/** SARIF reads `[text](0)` as a link and `{0}` as a placeholder, and Go code can hold either. */
function messageOf(text: string): Sarif.Message {
  return { text: text.replace(/\[([^[\]]*)\](?=\()/g, '\\[$1\\]').replace(/\{\d+\}/g, '{$&}') };
}

function fixOf({ title, edits }: AvailableFix): Sarif.Fix {
  return {
    description: messageOf(title),
    artifactChanges: [...editsByFile(edits)].map(([file, fileEdits]) => ({
      artifactLocation: artifactOf(file),
      replacements: fileEdits.map((edit) => ({
        deletedRegion: regionOf(file, edit),
        insertedContent: { text: edit.text },
      })),
    })),
  };
}

function locationOf(file: SourceFile, span: Span): Sarif.Location {
  return { physicalLocation: { artifactLocation: artifactOf(file), region: regionOf(file, span) } };
}

function artifactOf(file: SourceFile): Sarif.ArtifactLocation {
  const path = displayPath(file.path);
  if (isAbsolute(path)) return { uri: pathToFileURL(path).href };
  return { uri: path.split('/').map(encodeURIComponent).join('/'), uriBaseId: sourceRoot };
}

function regionOf({ lines }: SourceFile, { start, end }: Span): Sarif.Region {
  const startLine = lines.lineOf(start);
  const endLine = lines.lineOf(end);
  return {
    startLine,
    startColumn: start - lines.startOf(startLine) + 1,
    endLine,
    endColumn: end - lines.startOf(endLine) + 1,
  };
}
