import type { IrFunction, Value } from '../../ir/ir';
import type { Span } from '../../syntax/ast';
import type { SourceFile } from '../../syntax/source';
import type { Cell } from '../memory/cell';
import { ALWAYS } from '../memory/history';
import type { Val } from '../memory/value';
import type { GoFrame } from './frame';

const MOST_SIGHTINGS = 50_000;

export interface SourceSpan {
  readonly file: SourceFile;
  readonly node: Span;
}

/** One evaluation of a watched expression. */
export interface Sighting {
  readonly step: number;
  readonly frame: GoFrame;
  readonly expression: Value;
  readonly value: Val;
  /** The cell that it was read from. */
  readonly source: Cell | undefined;
}

/** The journal has no reads, which would slow every run. A watch notes them for a few lines. */
export class Watch {
  readonly sightings: Sighting[] = [];

  constructor(private readonly spans: readonly SourceSpan[]) {}

  covers(fn: IrFunction, { node: { start } }: Value): boolean {
    const { file } = fn.home.declaration;
    return this.spans.some((span) => span.file === file && span.node.start <= start && start < span.node.end);
  }

  /** Gives the value back. */
  note(frame: GoFrame, expression: Value, value: Val, cell?: Cell): Val {
    if (frame.shown && frame.machine.now !== ALWAYS && this.sightings.length < MOST_SIGHTINGS) {
      const source = cell?.origin.site.kind === 'temporary' ? undefined : cell;
      this.sightings.push({ step: frame.machine.now, frame, expression, value, source });
    }
    return value;
  }
}
