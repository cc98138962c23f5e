// A rule's page is written by hand, except for what Pointee itself says about the page's program:
// the message, the fix's title and diff, the diagram and the diagram's text.
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { structuredPatch } from 'diff';
import { root } from '../../scripts/lib/project.mjs';
import { sceneOf } from '../../server/src/diagram/scene';
import { describeScene } from '../../server/src/diagram/text';
import { applyEdits } from '../../server/src/edit/apply';
import type { Snapshot } from '../../server/src/protocol/snapshot';
import type { Finding } from '../../server/src/rules/finding';
import { textOf } from '../../server/src/syntax/walk';
import { Program } from './program';

export const rulesFolder = join(root, 'server', 'src', 'rules');

export interface RulePage {
  readonly path: string;
  readonly text: string;
  readonly diagramPath: string;
  /** The text with its generated parts worked out afresh. */
  readonly currentText: string;
  readonly mistake: Example;
  readonly fixed: Example;
  readonly snapshot: Snapshot;
  /** The diagram in words. The SVG holds it too, which tells without a browser whether that is current. */
  readonly description: string;
}

export interface Example {
  readonly source: string;
  /** The rule of each finding. */
  readonly rules: readonly string[];
  /** What the page says that it prints, or that the compiler says of it. */
  readonly output: string;
}

const fixHeading = '## The fix\n';
const quotation = /^> .*$/m;
const diffBlock = /^```diff\n.*?^```$/ms;
const altText = /(?<=^!\[).*(?=\]\(diagram\.svg)/m;

/** Chooses the diagram's step: the first on the line with that code for "at", the last for "after". */
const caption = /^Memory (at|after) `(.+?)`\./m;

export async function readRulePage(id: string): Promise<RulePage> {
  const path = join(rulesFolder, id, 'README.md');
  const text = readFileSync(path, 'utf8');
  const [above = '', below = ''] = text.split(fixHeading);

  const mistake = await Program.of(blockIn(above, 'go'), { go: true });
  const finding = mistake.findings().find(({ rule }) => rule === id);
  assert.ok(finding, `the mistake in the page of ${id} does not get that finding`);
  const [fix] = finding.fixes();
  assert.ok(fix, `the mistake in the page of ${id} has no fix`);
  if ('disabled' in fix) assert.fail(`the fix in the page of ${id} is disabled: ${fix.disabled}`);
  const fixed = await Program.of(applyEdits(mistake.source, fix.edits), { go: true });

  const snapshot = snapshotFor(text, caption.test(above) ? mistake : fixed);
  const description = describe(snapshot);
  const currentText = [
    above.replace(quotation, () => quotationOf(finding)),
    below
      .replace(quotation, () => `> **Quick fix:** ${fix.title}`)
      .replace(diffBlock, () => `\`\`\`diff\n${diffOf(mistake.source, fixed.source)}\n\`\`\``),
  ]
    .join(fixHeading)
    .replace(altText, () => description.replace(/[[\]*_<\\]/g, '\\$&'));

  return {
    path,
    text,
    diagramPath: join(rulesFolder, id, 'diagram.svg'),
    currentText,
    mistake: exampleOf(mistake, above),
    fixed: exampleOf(fixed, below),
    snapshot,
    description,
  };
}

export function hasCurrentDiagram(page: RulePage): boolean {
  const { diagramPath } = page;
  return existsSync(diagramPath) && readFileSync(diagramPath, 'utf8').includes(descriptionElement(page));
}

export function descriptionElement({ description }: RulePage): string {
  return `<desc>${description.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</desc>`;
}

/** The page has no underline, so this names the code where the message does not. */
function quotationOf({ file, node, message }: Finding): string {
  const code = `\`${textOf(file, node)}\``;
  return `> **Pointee says${message.includes(code) ? '' : `, at ${code}`}:** ${message}`;
}

function exampleOf(program: Program, section: string): Example {
  const rules = program.findings().map(({ rule }) => rule);
  return { source: program.source, rules, output: blockIn(section, 'text') };
}

function blockIn(markdown: string, language: string): string {
  const block = new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\`$`, 'ms').exec(markdown)?.[1];
  assert.ok(block, `no ${language} block in: ${markdown}`);
  return block;
}

function snapshotFor(markdown: string, program: Program): Snapshot {
  const [, when, code = ''] = caption.exec(markdown) ?? assert.fail(`no diagram caption in: ${markdown}`);
  const line = program.source.split('\n').findIndex((text) => text.includes(code)) + 1;
  const trace = program.trace();
  const steps = [...Array(trace.stepCount).keys()].filter((index) => {
    const step = trace.step(index);
    return step.path === program.path && step.line === line;
  });
  const index = steps.at(when === 'at' ? 0 : -1);
  assert.ok(index !== undefined, `the trace has no step on \`${code}\``);
  return trace.snapshot(index);
}

function describe(snapshot: Snapshot): string {
  const boxes = describeScene(sceneOf(snapshot));
  return boxes.map(({ title, lines }) => `${title} (${lines.join('; ')}).`).join(' ');
}

function diffOf(before: string, after: string): string {
  const { hunks } = structuredPatch('', '', before, after, '', '', { context: 2 });
  return hunks.map(({ lines }) => lines.map((line) => line.trimEnd()).join('\n')).join('\n ...\n');
}
