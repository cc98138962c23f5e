/** Words the claims of an explanation, and lays them out as a hover. */
import { quote } from '../../wording/code';
import type { Context, Remark } from '../../wording/context';
import { capitalized } from '../../wording/words';
import type { Claim, Fact } from '../claims/claim';
import type { Explanation } from '../claims/explanation';
import { type LayoutPicture, type Picture, svgOf } from '../picture';
import { callWording } from './calls';
import { functionWording } from './functions';
import { operationWording } from './operations';
import { sharingWording } from './sharing';
import { backgroundOf, type Language } from '../topics';
import { typeWording } from './types';
import { valueWording } from './values';
import { verdictWording } from './verdicts';
import type { Wording, Words } from './words';

export interface Presentation {
  /** `rich` has pictures, for a client that shows image data. `text` has no emphasis. */
  readonly format: 'rich' | 'markdown' | 'text';
  readonly compareWith?: Language;
}

export interface Rendering {
  readonly markdown: string;
  /** There is no consequence to tell, so it is one line of kind, size and storage. */
  readonly isShort: boolean;
}

/** With more the hover would scroll, since it shares its box with gopls's. */
const MAX_FOLLOWING = 4;

const wording: Wording<Fact> = {
  ...valueWording,
  ...sharingWording,
  ...callWording,
  ...functionWording,
  ...operationWording,
  ...typeWording,
  ...verdictWording,
};

/** The first claim that makes a statement leads. A short hover has nothing after its line, not even links. */
export function render(
  context: Context,
  { claims, picture, topic }: Explanation,
  links: readonly string[],
  { format, compareWith }: Presentation,
): Rendering {
  const isSize = ({ kind }: Claim): number => Number(kind === 'size');
  const words = claims.toSorted((a, b) => isSize(b) - isSize(a)).map((claim) => say(context, claim));
  const [lead, ...following] = words.filter(({ statement }) => statement);
  const traits = said(words.map((each) => (each === lead ? undefined : each.trait)));
  if (!lead || (lead.alone && following.length === 0)) {
    return { markdown: said([...traits, lead?.alone]).join(' · '), isShort: true };
  }

  const strong = format === 'text' ? lead.statement : `**${lead.statement}**`;
  const firstLine = [withCause(strong, lead), ...traits].join(' · ');
  const sentences = said([
    lead.because && `${capitalized(lead.because)}.`,
    lead.further,
    ...following
      .filter(({ isApart }) => !isApart)
      .slice(0, MAX_FOLLOWING)
      .map(sentenceOf),
  ]);
  const comparison = compareWith && backgroundOf(topic).comparison?.[compareWith];
  const paragraphs = [
    said([firstLine, sentences.join(' ')]).join(format === 'text' ? '\n' : '  \n'),
    itemsText(lead),
    ...following.filter(({ isApart }) => isApart).flatMap((each) => [sentenceOf(each), itemsText(each)]),
    picture && pictureText(picture, format),
    comparison && `Coming from ${compareWith}: ${comparison}`,
    links.join(' · '),
  ];
  return { markdown: said(paragraphs).join('\n\n'), isShort: false };
}

function say(context: Context, claim: Claim): Words {
  const word = wording[claim.kind] as (claim: Claim, context: Context) => Words;
  return word(claim, context);
}

function sentenceOf(words: Words): string {
  const reason = words.because ? ` because ${words.because}` : '';
  return said([`${withCause(words.statement, words)}${reason}.`, words.further]).join(' ');
}

function itemsText({ items }: Words): Remark {
  return items?.map((item) => `- ${item}`).join('\n');
}

function withCause(statement: Remark, { cause }: Words): Remark {
  return cause ? `${statement} (${cause})` : statement;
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
  return [...new Set(remarks.filter((remark): remark is string => Boolean(remark)))];
}
