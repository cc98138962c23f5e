/** Func values, and the variables that they share. */
import { firstOf } from '../../flow/carrying';
import { quickFactsOf } from '../../flow/facts';
import type { Closure, IrFunction, Local, MethodValue } from '../../ir/ir';
import type { Context } from '../../wording/context';
import { spellValue } from '../../wording/spell';
import { type Claim, must } from '../claims/claim';
import { type Explanation, explanation } from '../claims/explanation';
import { behavingKindOf, isReference } from '../kinds';
import { returnedTo } from './callee';
import { nilClaim } from './nil';
import { assignedValue } from './origin';
import { loopVariableClaim } from './scope';
import { calleeText, linesOfEach, ownerName } from './source';
import { declaringFunction, heapClaimOfLocal, onHeap, storageOfAllocation } from './storage';
import type { Subject } from './subject';

export function explainFunc(subject: Subject): Explanation {
  const { contents, facts, text } = subject;
  const [atom, other] = contents.atoms.filter(({ kind }) => kind !== 'nil');
  if (atom?.kind === 'closure' && !other) return explainClosure(subject, facts.fn, atom.site, text);
  const value = assignedValue(subject);
  const nil = nilClaim(subject);
  const claims = value?.kind === 'methodValue' ? [boundMethod(subject, value)] : returnedClosure(subject);
  return explanation('closure', [...claims, nil?.certainty === 'may' ? nil : undefined]);
}

/** `fn` is the function that holds the literal. With no `subject`, the literal itself is hovered. */
export function explainClosure(
  context: Context,
  fn: IrFunction,
  closure: Closure,
  subject?: string,
): Explanation {
  const { captured } = closure;
  const [first] = captured;
  const variables = captured.map(nameOf);
  const owner = first && ownerName(declaringFunction(fn, first).fn);
  const captures = must({ kind: 'captures', subject, variables, owner });
  if (!first) return explanation('closure', [captures]);
  const names = [subject ?? 'func literal', owner ?? 'outer func'].map((text) => ({ text, certain: true }));
  return explanation(
    'closure',
    [
      captures,
      capturedWritesClaim(context, closure),
      firstOf(captured, (local) => loopVariableClaim(fn, local)),
      firstOf(captured, (local) => heapClaimOfLocal(context, fn, local)) ??
        onHeap(storageOfAllocation(context, fn, closure, 'func', 'closure')),
    ],
    { kind: 'shared', target: variables.join(', '), names },
  );
}

export function nameOf({ variable }: Local): string {
  return variable?.name ?? '_';
}

function capturedWritesClaim(context: Context, { fn }: Closure): Claim | undefined {
  const writes = quickFactsOf(context.cache, fn).byKind.write.filter(
    ({ cell, imprecise, certain }) => cell.object.local?.role === 'capture' && certain && !imprecise,
  );
  const variables = [...new Set(writes.flatMap(({ cell }) => cell.object.local ?? []))].map(nameOf);
  return writes.length > 0
    ? must({ kind: 'capturedWrites', variables, at: linesOfEach(context, writes) })
    : undefined;
}

function boundMethod(subject: Subject, value: MethodValue): Claim {
  const { type } = value.receiver;
  return must({
    kind: 'boundMethod',
    subject: subject.text,
    receiver: spellValue(subject, value.receiver),
    isCopy: !isReference(type) && behavingKindOf(type) !== 'typeparam',
    at: linesOfEach(subject, [value]),
  });
}

/** `next := counter()`, where every return of `counter` gives the same func literal. */
function returnedClosure(subject: Subject): (Claim | undefined)[] {
  const returned = returnedTo(subject);
  const [atom, other] = returned?.contents.atoms ?? [];
  if (!returned || atom?.kind !== 'closure' || other || atom.site.captured.length === 0) return [];
  const { facts, call } = returned;
  const { captured } = atom.site;
  const [callee, at] = [calleeText(subject, call), linesOfEach(subject, [call])];
  return [
    must({ kind: 'capturesFromCall', subject: subject.text, variables: captured.map(nameOf), callee, at }),
    firstOf(captured, (local) => heapClaimOfLocal(subject, facts.fn, local)),
  ];
}
