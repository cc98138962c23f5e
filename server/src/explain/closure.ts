/** Func values, and the variables that they share. */
import { placementOf } from '../escape/escape';
import { quickFactsOf } from '../flow/facts';
import type { Closure, IrFunction, Local, MethodValue } from '../ir/ir';
import { kindOf } from '../types/shape';
import { code, nameOf, quote } from '../wording/code';
import type { Context, Remark } from '../wording/context';
import { spellValue } from '../wording/spell';
import { linesOf, listOf, otherLineOf } from '../wording/words';
import { returnedTo } from './callee';
import type { Explanation, Lead } from './explanation';
import { isReference } from './kinds';
import { assignedValue } from './origin';
import { fallbackHeadline } from './reference';
import { functionName } from './referent';
import { declaringFunction, storageOfAllocation, storageOfLocal } from './storage';
import type { Subject } from './subject';

export function explainFunc(subject: Subject): Explanation {
  const { contents, name, facts, text, home } = subject;
  const [atom, other] = contents.atoms.filter(({ kind }) => kind !== 'nil');
  if (atom?.kind === 'closure' && !other) return explainClosure(subject, facts.fn, atom.site, name, text);
  const plain = { traits: [], sentences: [], topic: 'closure' } as const;
  const value = assignedValue(subject);
  if (value?.kind === 'methodValue') {
    return { ...plain, ...boundMethod(subject, value) };
  }
  if (atom?.kind === 'mark' && atom.site.kind === 'function' && !other) {
    return {
      ...plain,
      headline: `${name} is the function ${code(home, atom.site.node)}, and captures nothing`,
    };
  }
  return returnedClosure(subject) ?? { ...plain, ...fallbackHeadline(subject) };
}

/** `fn` is the function that holds the literal. */
export function explainClosure(
  context: Context,
  fn: IrFunction,
  closure: Closure,
  name: string,
  label: string,
): Explanation {
  const [first] = closure.captured;
  if (!first) {
    return { headline: `${name} captures no variables`, traits: [], sentences: [], topic: 'closure' };
  }
  const owner = functionName(declaringFunction(fn, first));
  const moved = closure.captured.filter((local) => isOnHeap(context, fn, local));
  const [firstMoved] = moved;
  return {
    headline: `${name} shares ${listOf(closure.captured.map(nameOf))} with ${owner}`,
    traits: [],
    sentences: [
      capturedWritesSentence(context, closure),
      firstMoved
        ? storageOfLocal(context, fn, firstMoved).reason
        : storageOfAllocation(context, fn, closure, 'the func literal').reason,
    ],
    picture: {
      kind: 'shared',
      target: closure.captured.map(({ variable }) => variable?.name).join(', '),
      names: [label, owner.replaceAll('`', '')].map((text) => ({ text, certain: true })),
    },
    topic: 'closure',
  };
}

/** The func literals that use a variable of the function. */
export function capturedSentence(context: Context, fn: IrFunction, local: Local): Remark {
  const literals = fn.closures.flatMap(({ captures, literal }) =>
    literal && captures.some(({ variable }) => variable === local.variable) ? [literal] : [],
  );
  if (literals.length === 0) return undefined;
  const [noun, uses] = literals.length > 1 ? ['literals', 'use'] : ['literal', 'uses'];
  return `The func ${noun} on ${linesOf(context, literals)} ${uses} this same variable.`;
}

function isOnHeap({ cache }: Context, fn: IrFunction, local: Local): boolean {
  const owner = declaringFunction(fn, local);
  return placementOf(cache, owner.fn, owner.local).storage === 'heap';
}

function capturedWritesSentence(context: Context, { fn }: Closure): Remark {
  const writes = quickFactsOf(context.cache, fn).byKind.write.filter(
    ({ cell, imprecise, certain }) => cell.object.local?.role === 'capture' && certain && !imprecise,
  );
  const names = writes.flatMap(({ cell }) => (cell.object.local ? [nameOf(cell.object.local)] : []));
  if (names.length === 0) return undefined;
  const lines = linesOf(
    context,
    writes.map(({ node }) => node),
  );
  return `It changes ${listOf(names)} for both, on ${lines}.`;
}

function boundMethod(subject: Subject, { receiver, node }: MethodValue): Lead {
  const isCopy = !isReference(receiver.type) && kindOf(receiver.type) !== 'typeparam';
  const bound = `${isCopy ? 'a copy of ' : ''}${quote(spellValue(subject, receiver))}`;
  return { headline: `${subject.name} is a method bound to ${bound}`, cause: otherLineOf(subject, node) };
}

/** `next := counter()`, where every return of `counter` gives the same func literal. */
function returnedClosure(subject: Subject): Explanation | undefined {
  const { name } = subject;
  const returned = returnedTo(subject);
  const [atom, other] = returned?.contents.atoms ?? [];
  if (!returned || atom?.kind !== 'closure' || other) return undefined;
  const { facts, call } = returned;
  const { captured } = atom.site;
  if (captured.length === 0) return undefined;
  const moved = captured.find((local) => isOnHeap(subject, facts.fn, local));
  return {
    headline: `${name} keeps ${listOf(captured.map(nameOf))} from one call of ${functionName(facts)}`,
    cause: otherLineOf(subject, call.node),
    traits: [],
    sentences: [
      `A copy of ${name} would share ${captured.length > 1 ? 'them' : 'it'}; another call makes its own.`,
      moved && storageOfLocal(subject, facts.fn, moved).reason,
    ],
    topic: 'closure',
  };
}
