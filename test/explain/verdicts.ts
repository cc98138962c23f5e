// Whether a must-claim holds of the memory at one visit.
import type { Claim } from '../../server/src/explain/claims/claim';
import type { Memory } from '../../server/src/explain/claims/memory';
import type { Cell } from '../../server/src/protocol/snapshot';
import type { Concrete } from './concrete';

/** Undefined where the snapshot does not show enough to tell, and for a claim that is not about one moment. */
export type Verdict = boolean | undefined;

/** `after` is memory once the line has run, if the hovered name is only read there. */
export function verdictOn(claim: Claim, memory: Concrete, after: Concrete | undefined): Verdict {
  const own = 'subject' in claim && claim.subject ? memory.cellOf(claim.subject) : undefined;
  const content = own?.content.kind === 'unknown' ? undefined : own?.content;
  const target = memory.pointeeOf(own);
  const overlaps = (a: Cell | undefined, b: Cell | undefined) => a && b && memory.overlap(a, b);
  const targetOf = (text: string) => memory.pointeeOf(memory.cellOf(text));
  switch (claim.kind) {
    case 'pointsTo':
      return target && some(claim.targets.map((each) => same(target, cellOf(memory, each))));
    case 'shares':
      return every(claim.others.map((other) => overlaps(target, targetOf(other))));
    case 'reachedBy':
      return every(claim.others.map((other) => overlaps(own, targetOf(other))));
    case 'sharesParts':
      return claim.twin ? same(targetOf(claim.parts[0]), targetOf(claim.twin)) : undefined;
    case 'sameElement':
      return same(own, memory.cellOf(claim.other));
    case 'nil':
      return content && claim.isNil === (content.kind === 'scalar' && content.text === 'nil');
    case 'length':
      if (content?.kind !== 'slice') return undefined;
      return (
        (claim.length ?? content.length) === content.length &&
        (claim.capacity ?? content.capacity) === content.capacity
      );
    case 'full':
      return content?.kind === 'slice' ? content.length === content.capacity : undefined;
    case 'appendOverwrites': {
      const first = claim.elements.replace(/:\d*\]$/, ']');
      const next =
        content?.kind === 'slice' ? memory.cellOf(`${claim.subject}[${content.length}]`) : undefined;
      return same(next, memory.cellOf(first));
    }
    case 'holds':
      if (!content) return undefined;
      return content.kind === 'interface' && claim.values.some(({ type }) => isType(content.value, type));
    case 'typedNil':
      return content && content.kind === 'interface' && memory.textBelow(content.value).startsWith('nil');
    case 'storage':
      return claim.part === 'variable' && own?.storage ? own.storage === claim.where : undefined;
    case 'onlyRead':
      if (!own || !after) return undefined;
      return memory.textBelow(target) === after.textBelow(after.pointeeOf(after.cellOf(claim.subject)));
    default:
      return undefined;
  }
}

function cellOf(memory: Concrete, named: Memory): Cell | undefined {
  if (named.kind === 'place') return memory.cellOf(named.text);
  return named.kind === 'behind' ? memory.pointeeOf(memory.cellOf(named.text)) : undefined;
}

function isType(cell: Cell, type: string): boolean {
  return cell.type.replaceAll('main.', '') === type;
}

function same(a: Cell | undefined, b: Cell | undefined): Verdict {
  return a && b && a === b;
}

function some(verdicts: Verdict[]): Verdict {
  return verdicts.includes(true) || (verdicts.includes(undefined) ? undefined : false);
}

function every(verdicts: Verdict[]): Verdict {
  return !verdicts.includes(false) && (verdicts.includes(true) || undefined);
}
