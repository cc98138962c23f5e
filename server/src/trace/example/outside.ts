/** Which calls of library code are inputs of an example, as much as its parameters are. */
import { regExpOf } from '../../library/pattern';
import type { Func } from '../../types/entity';
import { isExported, namedTypeName, qualifiedName } from '../../types/names';
import { forEachHeld } from '../machine/held';
import type { Machine } from '../machine/machine';
import { Cell } from '../memory/cell';
import { StandIn } from '../memory/invented';
import { settled, SliceValue, type Val } from '../memory/value';
import { hasClosedField, isUsefulWhenZero } from './library-types';
import { EXAMPLE_SITE } from './spot';

/** What these give depends on the machine, the network or the time. */
const OUTSIDE = [
  'os.{Getenv,LookupEnv,Environ,Getwd,Getpid,Hostname,Executable,TempDir,User*Dir,Stat,Lstat,Read*,Open*,Create*}',
  'os.{Mkdir*,Remove*,Rename,WriteFile,Chmod,Chdir}',
  'os/exec.{LookPath,Command*,Cmd.*}',
  'os/user.{Current,Lookup*}',
  'io/ioutil.{ReadFile,ReadDir,WriteFile,Temp*}',
  'path/filepath.{Abs,Glob,EvalSymlinks}',
  'net.{Dial*,Dialer.Dial*,Listen*,ListenConfig.Listen*,Lookup*,Resolve*,Interface*}',
  'net/http.{Get,Head,Post,PostForm,Client.*}',
  'database/sql.Open',
  'embed.FS.*',
  'time.{Now,Since,Until}',
].map(regExpOf);

/** These read what a client sent. */
const OF_A_REQUEST = [
  'net/http.Request.{Context,*Value,Cookie*,BasicAuth,Parse*,FormFile}',
  'net/url.URL.Query',
].map(regExpOf);
/** How many references may lie between a decoder and its source. */
const FARTHEST_SOURCE = 6;

/** `args` starts with the receiver. With `isGivenUp`, the function's source could not be followed. */
export function isInput(machine: Machine, func: Func, args: readonly Val[], isGivenUp: boolean): boolean {
  if (!func.home || machine.program.isOwn(func.home.pkg)) return false;
  const isAmong = (patterns: RegExp[]): boolean => patterns.some((each) => each.test(qualifiedName(func)));
  const first = settled(args[0] ?? null);
  if (func.receiver && first instanceof Cell && first.origin.site === EXAMPLE_SITE) {
    const { shape } = first;
    const hasState = isUsefulWhenZero(shape) || namedTypeName(shape.type) === 'time.Time';
    const isHandle = hasClosedField(machine.program, shape) && !hasState;
    const isSealed = !shape.fields.some(({ name }) => isExported(name));
    if ((isHandle && (isGivenUp || isSealed)) || isAmong(OF_A_REQUEST)) return true;
  }
  // JSON is the one format in which texts are invented.
  const isUnreadable = isGivenUp || func.home.pkg.importPath !== 'encoding/json';
  const decodes = func.receiver ? func.name === 'Decode' : func.name === 'Unmarshal' && isUnreadable;
  if (decodes) return readsExample(machine, first, isUnreadable);
  return machine.isShown && isAmong(OUTSIDE);
}

/** Whether it leads to a stand-in or an invented object, or with `orBytes` to invented bytes, which a picture shows. */
function readsExample({ now }: Machine, decoder: Val, orBytes: boolean): boolean {
  let level: Val[] = [decoder];
  for (let distance = 0; distance <= FARTHEST_SOURCE; distance++) {
    const next: Val[] = [];
    for (const value of level) {
      if (value instanceof StandIn || (value instanceof Cell && value.origin.site === EXAMPLE_SITE)) {
        return true;
      }
      if (!(value instanceof SliceValue)) forEachHeld(value, now, (held) => next.push(settled(held)));
      else if (orBytes && value.array.origin.site === EXAMPLE_SITE) return true;
    }
    level = next;
  }
  return false;
}
