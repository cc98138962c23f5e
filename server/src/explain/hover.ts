import type { FactCache } from '../flow/cache';
import { patientSurveyor, type Surveyor } from '../flow/survey';
import type { Finding } from '../rules/finding';
import type { Span } from '../syntax/ast';
import { declarationAt, pathTo } from '../syntax/walk';
import { typeInfoOf } from '../types/package';
import type { Context, Links } from '../wording/context';
import type { PackageFile } from '../workspace/package';
import type { Claim } from './claims/claim';
import { changesClaim } from './find/changes';
import type { Target } from './find/cursor';
import { targetAt } from './find/target';
import { pitfallOf } from './pitfalls';
import { type Presentation, render, type Rendering } from './say/markdown';
import { backgroundOf } from './topics';

export interface HoverOptions extends Presentation {
  /** Without these the hover has no links. */
  readonly links?: Links;
  /** The file's warnings, if they are already known. One about the hovered name gets links to its page and its fix. */
  readonly findings?: readonly Finding[];
  /** Without one, what needs the whole module is worked out at once. */
  readonly surveyor?: Surveyor;
}

export interface Hover extends Rendering {
  readonly span: Span;
  readonly claims: readonly Claim[];
}

/** Undefined where there is nothing to say about memory. */
export function hoverAt(
  cache: FactCache,
  { pkg, file }: PackageFile,
  offset: number,
  options: HoverOptions,
): Hover | undefined {
  const declaration = declarationAt(file, offset);
  if (!declaration) return undefined;
  const context = {
    cache,
    home: { pkg, declaration },
    line: file.lines.lineOf(offset),
    links: options.links,
    surveyor: options.surveyor ?? patientSurveyor(cache),
  };
  const target = targetAt(context, offset);
  if (!target) return undefined;
  const links = closingLinks(context, target, options.findings ?? []);
  const { span, explanation: own } = target;
  const changes = changesClaim(context, target);
  const explanation = changes ? { ...own, claims: [...own.claims, changes] } : own;
  if (changes && context.links?.changes) {
    links.unshift(`[Find changes](${context.links.changes(file, span)})`);
  }
  return { span, claims: explanation.claims, ...render(context, explanation, links, options) };
}

function closingLinks(context: Context, target: Target, findings: readonly Finding[]): string[] {
  const { links, home } = context;
  if (!links) return [];
  const { file } = home.declaration;
  const { lesson, title } = backgroundOf(target.explanation.topic);
  const finding = findings.find((candidate) => concerns(context, candidate, target));
  const rule = finding?.rule ?? target.explanation.claims.map(pitfallOf).find(Boolean);

  return [
    ...(target.runs ? [`[Show memory here](${links.memory(file, context.line)})`] : []),
    `[Lesson: ${title}](${links.lesson(lesson)})`,
    ...(rule ? [`[Pitfall: ${rule}](${links.rule(rule)})`] : []),
    ...(finding
      ? [`[Fix line ${file.lines.lineOf(finding.node.start)}…](${links.fix(file, finding.node)})`]
      : []),
  ];
}

/** It covers the cursor, or starts with the same variable, as `item.Price = 0` does for `item`. */
function concerns({ home }: Context, { node, file }: Finding, { span, variable }: Target): boolean {
  const { declaration } = home;
  if (file !== declaration.file || node.start < declaration.start || node.end > declaration.end) return false;
  if (node.start <= span.start && span.end <= node.end) return true;
  const first = pathTo(declaration, node.start).at(-1);
  return variable !== undefined && first?.kind === 'Ident' && typeInfoOf(home).entityOf(first) === variable;
}
