/** The methods of its arguments that a library function calls. */
import type { Call, Value } from '../../ir/ir';
import { behaviourOf } from '../../library/lookup';
import { FORMATTING_METHODS } from '../../library/table';
import type { Func } from '../../types/entity';
import { lookupMember } from '../../types/members';
import { kindOf } from '../../types/shape';
import { calledFunc } from './library';

/** For a function that `forwards`: the method that this call reaches, if the argument's type declares it. */
export function forwardedMethod(call: Call): Func | undefined {
  const name = behaviourOf(calledFunc(call))?.forwards;
  const [receiver] = call.args;
  if (name === undefined || receiver?.kind !== 'box') return undefined;
  const { type } = receiver.operand;
  const member = lookupMember(type, name, undefined);
  if (member?.kind !== 'method' || member.path.length > 0) return undefined;
  const { method } = member;
  return method.receiver && kindOf(method.receiver.type) === kindOf(type) ? method : undefined;
}

/** Whether the value boxes a pointer with a method that printing or encoding it would call. */
export function formatsItself(value: Value): boolean {
  if (value.kind !== 'box' || kindOf(value.operand.type) !== 'pointer') return false;
  return FORMATTING_METHODS.some(
    (name) => lookupMember(value.operand.type, name, undefined)?.kind === 'method',
  );
}
