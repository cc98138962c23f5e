/** What one `range`, type switch, `go` or `defer` copies and shares. */
import type { Facts } from '../flow/interpret/analyse';
import { referencePartsOf } from '../flow/sharing/route';
import type { Call, Iteration, Value } from '../ir/ir';
import { sourceOf } from '../ir/temporaries';
import type { Expr, Ident } from '../syntax/ast';
import { coreType, kindOf } from '../types/shape';
import { code, nameOf, quote } from '../wording/code';
import type { Context, Remark } from '../wording/context';
import { spellValue } from '../wording/spell';
import { bytesOf, listOf } from '../wording/words';
import type { Explanation } from './explanation';
import { shallowSentence } from './operators';
import { functionName } from './referent';

export function explainRange(
  context: Context,
  facts: Facts,
  { node, over, subject }: Iteration,
): Explanation | undefined {
  const { home } = context;
  const { info } = facts.fn;
  const ranged = code(home, node.subject);
  const target = over === 'channel' ? node.key : node.value;
  const variable = target?.kind === 'Ident' && target.name === '_' ? undefined : target;
  const common = { traits: [], sentences: [], topic: 'range' } as const;
  if (over === 'string') {
    return { ...common, headline: `This decodes ${ranged} rune by rune, and copies none of it` };
  }
  if (over === 'function' || over === 'unknown' || kindOf(info.typeOf(node.subject)) === 'basic') {
    return undefined;
  }
  if (!variable) {
    return over === 'map' || over === 'channel'
      ? undefined
      : { ...common, headline: `This copies no element of ${ranged}` };
  }
  const container = coreType(subject.type);
  const shape = container.kind === 'pointer' ? coreType(container.element) : container;
  const element = 'element' in shape ? shape.element : undefined;
  const source = `${over === 'map' || over === 'channel' ? 'a value from' : 'an element of'} ${ranged}`;
  const whole = bytesOf(context, subject.type);
  return {
    ...common,
    headline: `Each turn copies ${source} into ${code(home, variable)}`,
    traits: [element && bytesOf(context, element)],
    sentences: [
      container.kind === 'array'
        ? `The loop runs over a copy of the array${whole ? ` (${whole})` : ''}, so it does not see later writes to ${ranged}.`
        : undefined,
      shallowSentence(`${code(home, variable)} shares`, element),
    ],
  };
}

/** The name stands for a different variable in each clause. */
export function explainTypeSwitch({ home }: Context, binding: Ident, subject: Expr): Explanation {
  return {
    headline: `In each case, ${code(home, binding)} is a copy of the value in ${code(home, subject)}`,
    traits: [],
    sentences: [],
    topic: 'interface',
  };
}

export function explainLaterCall(context: Context, facts: Facts, call: Call): Explanation | undefined {
  const callee = call.callee.kind === 'indirect' ? sourceOf(facts.fn, call.callee.value) : undefined;
  const captured = callee?.kind === 'closure' ? callee.captured.map(nameOf) : [];
  const args = call.args.flatMap((arg) => writtenArguments(facts, arg));
  const spell = (value: Value): string => quote(spellValue(context, value));
  const isShared = (value: Value): boolean => referencePartsOf(value.type).length > 0;
  const common = { traits: [], topic: call.mode === 'go' ? 'goroutine' : 'closure' } as const;
  if (call.mode === 'defer') {
    const moment = `when ${functionName(facts)} returns`;
    const late = captured.length > 0 ? `The func literal uses ${listOf(captured)} only ${moment}` : undefined;
    if (args.length > 0) {
      const headline = `${listOf(args.map(spell))} ${args.length > 1 ? 'are' : 'is'} evaluated now, and the call runs ${moment}`;
      return { ...common, headline, sentences: [late && `${late}.`] };
    }
    return late ? { ...common, headline: late, sentences: [] } : undefined;
  }
  const shared = [...captured, ...args.filter(isShared).map((value) => sharedPhrase(context, value))];
  const copied = args.filter((value) => !isShared(value)).map(spell);
  const copies: Remark = copied.length > 0 ? `gets its own copy of ${listOf(copied)}` : undefined;
  if (shared.length === 0) {
    return copies ? { ...common, headline: `The goroutine ${copies}`, sentences: [] } : undefined;
  }
  return {
    ...common,
    headline: `The goroutine shares ${listOf(shared)} with ${functionName(facts)}`,
    sentences: [copies && `It ${copies}.`],
  };
}

/** Without constants, and without the slice and the interfaces that Go wraps them in. */
function writtenArguments(facts: Facts, argument: Value): Value[] {
  const value = sourceOf(facts.fn, argument);
  if (value.kind === 'box') return writtenArguments(facts, value.operand);
  if (value.kind === 'sliceLiteral' && value.implicit) {
    return value.parts.flatMap((part) => writtenArguments(facts, part.value));
  }
  return value.kind === 'constant' || value.kind === 'zero' ? [] : [value];
}

function sharedPhrase(context: Context, value: Value): string {
  const text = spellValue(context, value);
  if (value.kind === 'address') return quote(text.slice(1));
  const kind = kindOf(value.type);
  return kind === 'chan' || kind === 'map' ? quote(text) : `what ${quote(text)} refers to`;
}
