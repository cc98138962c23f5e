import type { Sentence } from '../../protocol/snapshot';
import type { Span } from '../../syntax/ast';
import { textOf } from '../../syntax/walk';
import { typeText } from '../../types/text';
import { briefly } from '../machine/assumptions';
import type { GoFrame } from '../machine/frame';
import type { Machine } from '../machine/machine';
import type { Shape } from '../memory/shape';
import type { Val } from '../memory/value';
import { titleOf } from '../models/testing';
import { type Name, Names } from './names';
import { valueText } from './values';

const LONGEST_NAME = 14;

type Piece = Sentence | Sentence[number] | number | undefined | false;

/** A template whose gaps are sentences, code or plain words. */
export function say(words: TemplateStringsArray, ...pieces: Piece[]): Sentence {
  return joined(words.flatMap((text, index) => [text, pieces[index]]));
}

export function joined(pieces: readonly Piece[], separator = ''): Sentence {
  const sentence: Sentence = [];
  const add = (part: Sentence[number]): void => {
    const last = sentence.at(-1);
    if (typeof part === 'string' && typeof last === 'string') sentence[sentence.length - 1] = last + part;
    else if (part !== '') sentence.push(part);
  };
  for (const piece of pieces) {
    if (piece === undefined || piece === false) continue;
    if (sentence.length > 0) add(separator);
    for (const part of Array.isArray(piece) ? piece : [piece]) {
      add(typeof part === 'number' ? String(part) : part);
    }
  }
  return sentence;
}

/** `a`, `a and b`, or `a, b and c`. */
export function listed(items: readonly Sentence[]): Sentence {
  return joined([joined(items.slice(0, -1), ', '), items.at(-1)], ' and ');
}

export function code(text: string): Sentence {
  return [{ code: text }];
}

export function plainText(sentence: Sentence): string {
  return sentence.map((part) => (typeof part === 'string' ? part : part.code)).join('');
}

export function plural(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

/** The words for the things of one step. */
export class Wording {
  private known: Names | undefined;

  constructor(
    readonly machine: Machine,
    readonly step: number,
    readonly frame: GoFrame,
  ) {}

  get names(): Names {
    this.known ??= new Names(this.machine, this.step);
    return this.known;
  }

  text(span: Span): string {
    return briefly(textOf(this.frame.instance.fn.home.declaration.file, span));
  }

  source(span: Span): Sentence {
    return code(this.text(span));
  }

  name({ text, frame }: Name): Sentence {
    if (!frame || frame === this.frame) return code(text);
    return this.within(frame, code(text));
  }

  /** Names that are all in one call say so once. */
  nameList(names: readonly Name[]): Sentence {
    const frame = names[0]?.frame;
    const areTogether = frame && frame !== this.frame && names.every((name) => name.frame === frame);
    if (areTogether) return this.within(frame, listed(names.map(({ text }) => code(text))));
    return listed(names.map((name) => this.name(name)));
  }

  value(value: Val, shape: Shape, step = this.step): Sentence {
    const text = valueText(value, shape, step);
    return text === '?' ? ['an unknown value'] : code(text);
  }

  type({ type }: Shape): Sentence {
    return code(typeText(type, this.machine.program.pkg));
  }

  private within(frame: GoFrame, things: Sentence): Sentence {
    const name = titleOf(frame);
    if (name === titleOf(this.frame) && frame.goroutine !== this.frame.goroutine) {
      return say`${things} in goroutine ${frame.goroutine.id}`;
    }
    const isClumsy = name === titleOf(this.frame) || name.length > LONGEST_NAME;
    return isClumsy && frame === this.frame.shownCaller
      ? say`the caller's ${things}`
      : say`${things} in ${code(name)}`;
  }

  lineOfStep(index: number): number | undefined {
    const record = this.machine.steps[index];
    return record?.frame.instance.fn.home.declaration.file.lines.lineOf(record.node.start);
  }
}
