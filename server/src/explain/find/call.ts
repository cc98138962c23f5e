/** The name of a function or a method, where it is called. */
import { dispatchOf } from '../../flow/dispatch';
import type { Facts } from '../../flow/interpret/analyse';
import { calledFunc } from '../../flow/summary/library';
import type { Call } from '../../ir/ir';
import type { SelectorExpr } from '../../syntax/ast';
import { isVisibleFrom } from '../../types/names';
import type { Context } from '../../wording/context';
import { operand } from '../../wording/spell';
import { type Claim, claim, must } from '../claims/claim';
import { type Explanation, explanation } from '../claims/explanation';
import { isAggregate } from '../kinds';
import { libraryAllocatesClaim } from './allocations';
import { changesClaims, keptClaims, missesClaims } from './argument';
import { factsOfFunc } from './callee';
import { dispatchedClaims, methodName } from './dispatch';
import { calleeClaims, returnsNewClaim } from './function';
import { type Passing, passingsOf } from './passing';
import { bytesOf, calleeText, sourceText } from './source';

/** What the call adds to its receiver, and what it changes. */
export function explainCall(
  context: Context,
  facts: Facts,
  call: Call,
  method: SelectorExpr | undefined,
): Explanation {
  const passings = passingsOf(context, facts, call);
  const receiver = method && passings[0];
  const changes = passings
    .filter((passing) => passing !== receiver && passing.isNamed)
    .flatMap((passing) => changesClaims(passing, facts, call));
  const func = calledFunc(call);
  const summary = facts.byKind.call.find((event) => event.call === call)?.summary;
  const callee = calleeText(context, call);
  const inside = factsOfFunc(context, func);
  const result = func && summary && inside ? returnsNewClaim(context, callee, func, summary) : undefined;
  const rest = inside
    ? calleeClaims(context, inside, callee, passings, receiver)
    : [func && libraryAllocatesClaim(context, facts.fn, call, callee)];
  if (!method || !receiver?.isNamed) {
    return explanation(changes.length > 0 ? 'value' : 'allocation', [...changes, result, ...rest]);
  }

  const written = `${sourceText(context, method)}(${call.node.args.length > 0 ? '…' : ''})`;
  const dispatch = dispatchOf(context.cache, facts, call);
  if (dispatch) {
    const methods = dispatch.methods.map((each) => methodName(context, each));
    const dispatches = claim(dispatch.isCertain, { kind: 'dispatches', call: written, methods });
    return explanation('interface', [dispatches, ...dispatchedClaims(receiver, dispatch), ...changes]);
  }
  const effects = [
    ...missesClaims(receiver),
    ...changesClaims(receiver, facts, call),
    ...keptClaims(receiver),
  ];
  return explanation('receiver', [
    ...receiverClaims(receiver, facts, method, written),
    ...effects,
    ...changes,
    result,
    ...rest,
  ]);
}

function receiverClaims(
  receiver: Passing,
  facts: Facts,
  method: SelectorExpr,
  call: string,
): (Claim | undefined)[] {
  const { text, type, inside, home } = receiver;
  const written = sourceText(receiver, method.operand);
  const path = facts.fn.info.selectionOf(method)?.path ?? [];
  const isSpelt =
    text === written ||
    operand(text) === written ||
    !path.every(({ field }) => isVisibleFrom(field, home.pkg));
  const meaning = isSpelt ? undefined : operand(text) + call.slice(written.length);
  // A library's value type is meant to be copied.
  const copied = inside && isAggregate(type) ? text : undefined;
  if (!meaning && !copied) return [];
  return [must({ kind: 'methodCall', call, meaning, copied }), copied ? bytesOf(receiver, type) : undefined];
}
