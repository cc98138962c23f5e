/** Lays an explanation out as a hover. */
import { quote } from '../wording/code';
import type { Remark } from '../wording/context';
import type { Explanation } from './explanation';
import { type LayoutPicture, type Picture, svgOf } from './picture';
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

  const picture = explanations.at(-1)?.picture;
  const topic = explanations.at(-1)?.topic;
  const comparison = compareWith && topic && backgroundOf(topic).comparison?.[compareWith];
  return said([
    ...paragraphs,

    picture && pictureText(picture, format),
    comparison && `Coming from ${compareWith}: ${comparison}`,
    links.join(' · '),
  ]).join('\n\n');
}

function firstLine({ headline, cause, traits }: Explanation, format: Presentation['format']): string {
  const strong = format === 'text' ? headline : `**${headline}**`;
  return said([cause ? `${strong} (${cause})` : strong, ...traits]).join(' · ');
}

/** The only picture that shows more than the sentences say. */
function layoutText({ segments }: LayoutPicture): string {
  const entries = segments.map(
    ({ kind, text, offset }) => `${offset} ${kind === 'field' ? quote(text) : `(${text})`}`,
  );
  return `Offsets: ${entries.join(', ')}.`;
}

function pictureText(picture: Picture, format: Presentation['format']): string {
  const description = picture.kind === 'layout' ? layoutText(picture) : '';
  if (format !== 'rich') return description;
  const bytes = String.fromCharCode(...new TextEncoder().encode(svgOf(picture)));
  return `![${description}](data:image/svg+xml;base64,${btoa(bytes)})`;
}

function said(remarks: readonly Remark[]): string[] {
  return remarks.filter((remark): remark is string => Boolean(remark));
}
