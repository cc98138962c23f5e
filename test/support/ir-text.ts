import type {
  BasicBlock,
  Callee,
  Instruction,
  IrFunction,
  Local,
  Place,
  Value,
} from '../../server/src/ir/ir';
import { operandsOf, operandsOfValue, resultsOf, successorsOf } from '../../server/src/ir/visit';
import { typeText } from '../../server/src/types/text';

/** A function's IR as text, without its step marks. */
export function irText(fn: IrFunction): string {
  return fn.blocks.map(blockText).join('\n');
}

function blockText(block: BasicBlock) {
  const { terminator } = block;
  const lines = block.instructions.filter(({ kind }) => kind !== 'step').map(instructionText);
  const targets = successorsOf(block).map(({ id }) => `b${id}`);
  const words = [terminator.kind, ...operandsOf(terminator).map(valueText), ...targets];
  return `b${block.id}: ${[...lines, words.join(' ')].join('; ')}`;
}

function instructionText(instruction: Instruction) {
  if (instruction.kind === 'assign') {
    const stores = instruction.stores.map(
      ({ target, value, declares }) => `${placeText(target)} ${declares ? ':=' : '='} ${valueText(value)}`,
    );
    return stores.join(', ');
  }
  const results = resultsOf(instruction).map(localText).join(', ');
  const action =
    instruction.kind === 'call'
      ? `${instruction.mode} ${calleeText(instruction.callee)}(${instruction.args.map(valueText).join(', ')})`
      : [instruction.kind, ...operandsOf(instruction).map(valueText)].join(' ');
  return results ? `${results} = ${action}` : action;
}

function calleeText(callee: Callee) {
  if (callee.kind === 'builtin') return callee.name;
  if (callee.kind === 'dynamic') return `dynamic ${callee.method.name}`;
  return valueText(callee.kind === 'function' ? callee : callee.value);
}

function localText(local: Local) {
  return local.variable?.name || `t${local.id}`;
}

function placeText(place: Place): string {
  switch (place.kind) {
    case 'local':
      return localText(place.local);
    case 'global':
      return place.variable.name;
    case 'field':
      return `${placeText(place.base)}.${place.field.name}`;
    case 'element':
      return `${placeText(place.base)}[${valueText(place.index)}]`;
    case 'deref':
      return `(*${valueText(place.pointer)})`;
    case 'sliceElement':
      return `${valueText(place.slice)}[${valueText(place.index)}]`;
    case 'mapEntry':
      return `${valueText(place.map)}{${valueText(place.key)}}`;
  }
}

function valueText(value: Value): string {
  switch (value.kind) {
    case 'constant':
      return value.value.kind === 'int' || value.value.kind === 'bool'
        ? String(value.value.value)
        : value.value.kind;
    case 'zero':
      return `zero(${typeText(value.type)})`;
    case 'load':
      return placeText(value.place);
    case 'address':
      return `&${placeText(value.place)}`;
    case 'binary':
      return `${valueText(value.left)} ${value.operator} ${valueText(value.right)}`;
    case 'function':
      return value.func.name;
    case 'closure':
      return `${value.fn.name}[${value.captured.map(localText).join(', ')}]`;
    default:
      return `${value.kind === 'intrinsic' ? value.name : value.kind}(${operandsOfValue(value).map(valueText).join(', ')})`;
  }
}
