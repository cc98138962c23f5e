/** The library keeps an old behaviour for a module that names an old Go. The environment is taken to set nothing. */
import { type Model, NO_RESULTS, type Task } from '../machine/callable';
import { LIBRARY_SITE, type Machine } from '../machine/machine';
import { Undecided } from '../machine/signals';
import { Cell } from '../memory/cell';
import { zeroOf } from '../memory/value';
import { fieldNamed, libraryFunction, type Models, numberArg, receiverArg, textArg } from './arguments';

/** The value of a setting such as `httpmuxgo121`. It is empty for the newest behaviour. */
export function* settingNamed(machine: Machine, name: string): Task<string> {
  const { pkg, root } = machine.program;
  const { file } = root.home.declaration;
  const lookup = libraryFunction(machine, 'internal/godebugs', 'Lookup');
  if (!lookup || pkg.files.some(({ text }) => text.includes(`//go:debug ${name}=`))) {
    throw new Undecided('a GODEBUG setting');
  }
  const [info] = yield { callee: lookup, args: [name] };
  const isOld = info instanceof Cell && pkg.goVersionOf(file) < numberArg(fieldNamed(info, 'Changed'));
  return isOld ? textArg(machine, fieldNamed(info, 'Old')) : '';
}

const newSetting: Model = (machine, [name], { resultShapes: [result = machine.shapes.opaque] }) => {
  const setting = machine.allocate(result.element, LIBRARY_SITE, zeroOf(result.element));
  machine.notes.set(setting, textArg(machine, name));
  return [setting];
};

export const GODEBUG_MODELS: Models = {
  'internal/godebug.New': newSetting,
  'internal/godebug.Setting.Value': function* (machine, [self]) {
    return [yield* settingNamed(machine, String(machine.notes.get(receiverArg(machine, self))))];
  },
  'internal/godebug.Setting.IncNonDefault': () => NO_RESULTS,
};
