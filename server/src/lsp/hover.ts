import { type Hover, type HoverParams, MarkupKind, type Range } from 'vscode-languageserver/node';
import { hoverAt } from '../explain/hover';
import type { Presentation } from '../explain/say/markdown';
import type { Surveyor } from '../flow/survey';
import { findChangesCommand } from '../protocol/changes';
import {
  explainRuleCommand,
  openLessonCommand,
  showFixesCommand,
  showMemoryCommand,
} from '../protocol/extensions';
import { pathOf } from '../protocol/uris';
import type { Links } from '../wording/context';
import { offsetOf, rangeOf } from './convert';
import type { Diagnostics } from './diagnostics';
import type { Session } from './session';

export function hover(
  session: Session,
  diagnostics: Diagnostics,
  surveyor: Surveyor,
  params: HoverParams,
): Hover | null {
  const { service, settings, hasOwnClient } = session;
  const path = pathOf(params.textDocument.uri);
  const at = service.workspace.file(path);
  const format = formatFor(session);
  const found = hoverAt(service.cache, at, offsetOf(at.file, params.position), {
    format: format === 'rich' && !settings.hoverPictures ? 'markdown' : format,
    compareWith: settings.compareWith === 'none' ? undefined : settings.compareWith,
    links: hasOwnClient ? linksFor(session) : undefined,
    findings: diagnostics.findingsOnShow(path),
    surveyor,
  });
  if (!found) return null;
  const kind = format === 'text' ? MarkupKind.PlainText : MarkupKind.Markdown;
  return { contents: { kind, value: found.markdown }, range: rangeOf(at.file, found.span) };
}

function formatFor({ hasOwnClient, capabilities }: Session): Presentation['format'] {
  if (hasOwnClient) return 'rich';
  return capabilities.textDocument?.hover?.contentFormat?.includes(MarkupKind.Markdown) ? 'markdown' : 'text';
}

function linksFor(session: Session): Links {
  return {
    line: (file, line) => withoutBrackets(`${session.uriOf(file.path)}#L${line}`),
    memory: (file, line) => commandLink(showMemoryCommand, session.uriOf(file.path), line),
    lesson: (name) => commandLink(openLessonCommand, name),
    rule: (id) => commandLink(explainRuleCommand, id),
    changes: (file, name) => commandLink(findChangesCommand, session.uriOf(file.path), rangeOf(file, name)),
    fix: (file, span) => commandLink(showFixesCommand, session.uriOf(file.path), rangeOf(file, span)),
  };
}

function commandLink(command: string, ...args: (string | number | Range)[]): string {
  // The editor decodes the arguments twice, so a `%` in them is written in the way that JSON allows.
  const json = JSON.stringify(args).replaceAll('%', '\\u0025');
  return withoutBrackets(`command:${command}?${encodeURIComponent(json)}`);
}

/** A bracket would end the link early. */
function withoutBrackets(address: string): string {
  return address.replaceAll('(', '%28').replaceAll(')', '%29');
}
