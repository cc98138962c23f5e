/** Lays an explanation out as a hover. */
import type { Explanation, Remark } from './explanation';
import { svgOf } from './picture';
import { backgroundOf, type Language } from './topics';

export interface Presentation {
  /** `rich` has pictures, for a client that shows image data. `text` has no emphasis. */
  readonly format: 'rich' | 'markdown' | 'text';
  readonly compareWith?: Language;
}

/** With more the hover would scroll, since it shares its box with gopls's. */
const MAX_SENTENCES = 4;

/** The first explanation leads. Another says more of the same name, from its own first line on. */
export function markdownOf(
  explanations: readonly Explanation[],
  links: readonly string[],
  { format, compareWith }: Presentation,
): string {
  let room = MAX_SENTENCES - (explanations.length - 1);
  const paragraphs = explanations.map((explanation) => {
    const sentences = said(explanation.sentences).slice(0, room);
    room -= sentences.length;
    const lineBreak = format === 'text' ? '\n' : '  \n';
    return said([firstLine(explanation, format), sentences.join(' ')]).join(lineBreak);
  });
  const table = explanations.find((explanation) => explanation.table)?.table;
  const picture =
    format === 'rich' ? explanations.find((explanation) => explanation.picture)?.picture : undefined;
  const topic = explanations.at(-1)?.topic;
  const comparison = compareWith && topic && backgroundOf(topic).comparison?.[compareWith];
  return said([
    ...paragraphs,
    table && tableOf(table),
    picture && imageOf(svgOf(picture)),
    comparison && `Coming from ${compareWith}: ${comparison}`,
    links.join(' · '),
  ]).join('\n\n');
}

function firstLine({ headline, cause, traits }: Explanation, format: Presentation['format']): string {
  const strong = format === 'text' ? headline : `**${headline}**`;
  return said([cause ? `${strong} (${cause})` : strong, ...traits]).join(' · ');
}

/** Its columns line up, so that it also reads well as plain text. */
function tableOf([head = [], ...body]: readonly (readonly string[])[]): string {
  const widths = head.map((title, column) =>
    Math.max(3, title.length, ...body.map((row) => row[column]?.length ?? 0)),
  );
  const line = (row: readonly string[]): string =>
    `| ${row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(' | ')} |`;
  return [head, widths.map((width) => '-'.repeat(width)), ...body].map(line).join('\n');
}

/** It needs no description: it shows nothing that the text does not say. */
function imageOf(svg: string): string {
  const bytes = String.fromCharCode(...new TextEncoder().encode(svg));
  return `![](data:image/svg+xml;base64,${btoa(bytes)})`;
}

function said(remarks: readonly Remark[]): string[] {
  return remarks.filter((remark): remark is string => Boolean(remark));
}
