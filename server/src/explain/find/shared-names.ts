/** Names the memory that a goroutine shares, as the function that starts it would. */
import { holdsReferences } from '../../flow/memory/references';
import type { Hold } from '../../flow/races/held';
import {
  isField,
  isIndex,
  type Region,
  regionsOf,
  type Spot,
  type Step,
  targetsIn,
} from '../../flow/races/memory';
import { spotsUsedAt } from '../../flow/races/program';
import type { Sharing } from '../../flow/races/sharing';
import { textOf } from '../../syntax/walk';
import { coreType } from '../../types/shape';
import type { Type } from '../../types/type';

const MAX_NAMES = 1000;

export class SharedNames {
  /** The regions that some code uses, or gets through. Only these are looked into. */
  private readonly used: ReadonlySet<Region>;
  /** For a region that is no variable: the expression that leads to it. */
  private readonly references = new Map<Region, { readonly text: string; readonly isPointer: boolean }>();

  /** The variables that the start mentions come first, so that a name is one that the reader sees there. */
  constructor({ walker }: Sharing) {
    const { root, start, points, outerVariables } = walker;
    this.used = regionsOf(points.flatMap(spotsUsedAt));
    const words = new Set(textOf(root.fn.home.declaration.file, start.node).match(/[\p{L}\p{Nd}_]+/gu));
    const variablesOf = (spots: Iterable<Spot>): Named[] =>
      [...spots].flatMap((spot) => {
        const { origin } = spot.region;
        return origin.kind === 'variable'
          ? [{ spot, text: origin.variable.name, type: origin.variable.type }]
          : [];
      });
    const own = variablesOf([...root.variables.values(), ...outerVariables.values()]);
    const frames = new Set(points.map(({ frame }) => frame));
    this.spread(own.filter(({ text }) => words.has(text)));
    this.spread(own);
    this.spread([...frames].flatMap(({ variables }) => variablesOf(variables.values())));
  }

  /** Undefined where no variable leads to it. An entry of a map, or any element, goes by the name of the whole. */
  of({ region, steps }: Spot): string | undefined {
    const { origin } = region;
    const reference = this.references.get(region);
    const root = origin.kind === 'variable' ? origin.variable.name : reference?.text;
    if (!root) return undefined;
    const shown = steps.filter((step) => step !== 'window');
    if (shown.at(-1) === 'any') shown.pop();
    if (steps.length === 0 && reference?.isPointer) return `*${root}`;
    return root + shown.map(stepText).join('');
  }

  ofLock({ lock, takenAt: { operation, frame } }: Hold): string {
    const callee = operation?.kind === 'call' ? operation.node.callee : undefined;
    const written = callee?.kind === 'SelectorExpr' ? callee.operand : callee;
    const name = this.of(lock) ?? (written ? textOf(frame.fn.home.declaration.file, written) : '');
    return name.replace(/^\*/, '');
  }

  /** The variable that its name starts with. */
  rootOf(spot: Spot): string | undefined {
    return /[\p{L}\p{Nd}_]+/u.exec(this.of(spot) ?? '')?.[0];
  }

  private spread(variables: readonly Named[]): void {
    const queue = variables.filter(({ text }) => text !== '' && text !== '_');
    for (const { spot, text, type } of queue) {
      const shape = coreType(type);
      if (shape.kind === 'struct') {
        for (const field of shape.fields.filter((each) => holdsReferences(each.type))) {
          queue.push({
            spot: spot.child(field.origin ?? field),
            text: `${text}.${field.name}`,
            type: field.type,
          });
        }
      } else if (shape.kind === 'array') {
        queue.push({ spot: spot.child('any'), text: `${text}[…]`, type: shape.element });
      }
      if (
        shape.kind === 'struct' ||
        shape.kind === 'array' ||
        !holdsReferences(type) ||
        queue.length > MAX_NAMES
      ) {
        continue;
      }
      for (const target of targetsIn([spot])) {
        if (target.kind === 'box') queue.push({ spot: target.spot, text, type: target.type });
        if (target.kind !== 'ref') continue;
        const { region } = target.spot;
        if (
          this.references.has(region) ||
          region.origin.kind === 'variable' ||
          (target.spot.merged.parent && shape.kind === 'pointer')
        ) {
          continue;
        }
        this.references.set(region, {
          text,
          isPointer: shape.kind === 'pointer' && coreType(shape.element).kind === 'basic',
        });
        if (!this.used.has(region)) continue;
        if (shape.kind === 'pointer') queue.push({ spot: region.root, text, type: shape.element });
        else if (shape.kind === 'slice' || shape.kind === 'map') {
          queue.push({ spot: region.root.child('any'), text: `${text}[…]`, type: shape.element });
        }
      }
    }
  }
}

interface Named {
  readonly spot: Spot;
  readonly text: string;
  readonly type: Type;
}

function stepText(step: Step): string {
  if (isField(step)) return `.${step.name}`;
  const text = isIndex(step) ? textOf(step.frame.fn.home.declaration.file, step.value.node) : '';
  return /^\w+$/.test(text) && text !== '_' ? `[${text}]` : '[…]';
}
