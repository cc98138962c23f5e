/**
 * Finds a slice of a buffer, or a pooled object, that is still wanted when its memory is used again.
 * Sound because the slice is on the buffer's very array, and a path leads from the keep to a refill of that array
 * or to its return to a pool, or from there to a use. For `Write` and its kin, the contract stands for the refill.
 * Leaves alone bytes that are copied first, used only before the refill, or waited for after they are handed over.
 */
import type { KeepEvent } from '../../flow/events';
import type { Value } from '../../ir/ir';
import { contains } from '../../syntax/walk';
import type { Home } from '../../types/entity';
import { kindOf } from '../../types/shape';
import { code, nameOf, quote } from '../../wording/code';
import type { Report, Rule } from '../rule';
import { related } from '../shared/related';
import { reusedBuffersOf } from './detect';
import { cloneParameterFix, cloneWindowFix, deferReleaseFixes } from './fix';
import { isRelease, type KeptBuffer, type LateUse, type LentBuffer } from './reuse';

export const reusedBuffer: Rule = {
  id: 'reused-buffer',
  category: 'aliasing',
  severity: 'warning',
  summary: 'A slice of a buffer is kept while the buffer is filled again',
  supersedes: ['reused-object', 'append-alias'],
  check({ cache, facts, home }) {
    return reusedBuffersOf(cache, facts).map((reuse) => {
      if (reuse.form === 'kept') return reportKept(home, reuse);
      if (reuse.form === 'lent') return reportLent(home, reuse, facts.fn.func?.name ?? '');
      return isRelease(reuse.overwrite) ? reportUseAfterPut(home, reuse) : reportLateRead(home, reuse);
    });
  },
};

function reportKept(home: Home, { keep, carrier, window, overwrite, buffer }: KeptBuffer): Report {
  const shown = [carrier, window, ...keep.values].find((value) => value && contains(keep.node, value.node));
  const subject = carrier ?? shown;
  const kept = subject && subject.kind !== 'closure' ? code(home, subject.node) : undefined;
  const owner = ownerCode(home, buffer);
  const isPooled = isRelease(overwrite);
  const fate = isPooled ? 'goes back to the pool for other code to overwrite' : 'is overwritten afterwards';
  const relation = window && subject && kindOf(subject.type) === 'slice' ? 'is a window on' : 'refers to';
  const reuse = isPooled
    ? `${owner} goes back to the pool here`
    : `the memory of ${owner} is reused from here on`;
  return {
    node: shown && shown.kind !== 'closure' && !(isPooled && startsLiteral(keep)) ? shown.node : keep.node,
    message:
      kept === owner && isPooled
        ? `${kept} is kept, but it also ${fate}`
        : `${kept ?? 'this func value'} is kept, but it ${relation} the memory of ${owner}, which ${fate}`,
    related: [related(home, overwrite.node, reuse)],
    fixes: () => (window || !isPooled ? [cloneWindowFix(home, window?.node, buffer.node)] : []),
  };
}

function reportLent(home: Home, { keep, window, parameter }: LentBuffer, method: string): Report {
  const isSpeltOut = window !== undefined && contains(keep.node, window.node);
  const kept = isSpeltOut ? code(home, window.node) : nameOf(parameter);
  const { variable } = parameter;
  return {
    node: isSpeltOut && !startsLiteral(keep) ? window.node : keep.node,
    message: `${kept} is kept, but ${quote(method)} is only lent these bytes: its caller may overwrite them as soon as it returns`,
    related: variable?.ident
      ? [related(home, variable.ident, `${nameOf(parameter)} is the caller's own buffer`)]
      : [],
    fixes() {
      if (window) return [cloneWindowFix(home, window.node, window.node)];
      return variable ? [cloneParameterFix(home, variable, keep.node)] : [];
    },
  };
}

function reportUseAfterPut(home: Home, { use, window, overwrite, buffer }: LateUse): Report {
  const owner = ownerCode(home, buffer);
  const local = use.kind === 'read' ? use.cell.object.local : undefined;
  // A bare `return` reads the results without naming them.
  const named = use.at.operation.kind === 'return' && local ? nameOf(local) : code(home, use.node);
  const used = use.at.cause ? owner : named;
  const subject = used === owner ? 'it' : `${owner}, whose memory it refers to,`;
  return {
    node: use.node,
    message: `${used} is used after ${subject} went back to the pool, so other code may have overwritten it`,
    related: [related(home, overwrite.node, `${owner} goes back to the pool here`)],
    fixes: () =>
      window
        ? [cloneWindowFix(home, window.node, buffer.node)]
        : deferReleaseFixes(home, overwrite.node, use.node),
  };
}

function reportLateRead(home: Home, { use, window, overwrite, buffer }: LateUse): Report {
  const owner = ownerCode(home, buffer);
  const node = window?.node ?? use.node;
  return {
    node,
    message: `${code(home, node)} is a window on the memory of ${owner}, which may be overwritten before it is read`,
    related: [
      related(home, overwrite.node, `the memory of ${owner} is reused from here on`),
      related(home, use.node, 'the old bytes are expected here'),
    ],
    fixes: () => [cloneWindowFix(home, node, buffer.node)],
  };
}

/** The arguments of `go func(…) { … }(p)` come many lines after the statement starts. */
function startsLiteral({ node }: KeepEvent): boolean {
  return node.kind === 'CallExpr' && node.callee.kind === 'FuncLit';
}

function ownerCode(home: Home, buffer: Value): string {
  if (buffer.kind === 'slice') return ownerCode(home, buffer.operand);
  return code(home, buffer.kind === 'address' ? buffer.place.node : buffer.node);
}
