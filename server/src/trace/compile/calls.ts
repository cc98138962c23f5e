import type { Call as CallInstruction, Callee, Value } from '../../ir/ir';
import type { Call, CallSite, FuncValue } from '../machine/callable';
import { invoke, nameOf, spawn } from '../machine/calls';
import type { GoFrame, Operation } from '../machine/frame';
import { checkReceiver, dynamicMethod } from '../machine/methods';
import type { Instance } from '../machine/program';
import { fatal } from '../machine/signals';
import { builtinValue } from '../models/builtins';
import { withoutGo } from '../models/without-go';
import { compileSourced } from './assignments';
import { setTemporaries } from './places';
import { compileValue, compileValues, type Evaluator, functionValue } from './values';

export function compileCall(code: Instance, written: CallInstruction): Operation {
  const modelled = withoutGo(code, written);
  const { node, mode, callee, results } = written;
  const args = modelled?.args ?? written.args;
  const site: CallSite = {
    node,
    argShapes: args.map(({ type }) => code.shapeOf(type)),
    resultShapes: results.map(({ type }) => code.shapeOf(type)),
  };
  const evaluateCallee = modelled ? () => modelled.callee : compileCallee(code, callee, args);
  const evaluateArgs = compileValues(code, args);
  if (mode !== 'call') {
    const start = mode === 'go' ? startGoroutine : defer;
    return (frame) => {
      const call = { callee: evaluateCallee(frame), args: evaluateArgs(frame), site };
      if (callee.kind === 'dynamic') checkReceiver(call.callee, call.args[0]);
      start(frame, call);
      return false;
    };
  }
  const sourced = args.map((arg) => compileSourced(code, arg));
  return (frame) => {
    const resume: Call['resume'] = (values) => setTemporaries(frame, results, values);
    const func = evaluateCallee(frame);
    if (frame.shown) {
      const given = sourced.map((evaluate) => evaluate(frame));
      const sources = given.map(({ source }) => source);
      invoke(frame.machine, { callee: func, args: given.map(({ value }) => value), site, sources, resume });
    } else {
      invoke(frame.machine, { callee: func, args: evaluateArgs(frame), site, resume });
    }
    return true;
  };
}

function compileCallee(code: Instance, callee: Callee, args: readonly Value[]): Evaluator {
  if (callee.kind === 'indirect') return compileValue(code, callee.value);
  let func: FuncValue;
  if (callee.kind === 'function') {
    func = functionValue(code, callee);
  } else if (callee.kind === 'builtin') {
    func = builtinValue(callee.name);
  } else {
    func = dynamicMethod(code.shapeOf(args[0]?.type ?? callee.type), callee.method);
  }
  return () => func;
}

type Pending = Pick<Call, 'callee' | 'args' | 'site'>;

function defer(frame: GoFrame, call: Pending): void {
  (frame.deferred ??= []).push(call);
  frame.machine.record({ kind: 'call', how: 'defer', name: nameOf(call, frame), node: call.site.node });
}

function startGoroutine(frame: GoFrame, call: Pending): void {
  if (call.callee === null) throw fatal('go of nil func value');
  const goroutine = spawn(frame.machine, call);
  frame.machine.scheduler.launch(goroutine, { ...call, name: nameOf(call, frame) }, call.site.node);
}
