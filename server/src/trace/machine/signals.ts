/** What interrupts an instruction. None is an `Error`: they are frequent, and a JavaScript stack is of no use. */
import type { Sentence } from '../../protocol/snapshot';
import type { Val } from '../memory/value';
import type { Trace } from '../trace';

/** The program calls `panic`. */
export class Panic {
  recovered = false;
  /** It has reached the user's code. One that a library raises and recovers from never does. */
  hasSurfaced = false;

  constructor(
    readonly value: Val,
    /** It is `runtime.Goexit`, which nothing can recover from. */
    readonly exits = false,
  ) {}
}

/** The runtime panics, with an error of the named type of package runtime. */
export class Fault {
  constructor(
    readonly message: string,
    readonly typeName: 'errorString' | 'boundsError' | 'plainError' | 'TypeAssertionError' | 'PanicNilError',
  ) {}
}

export function runtimeFault(message: string): Fault {
  return new Fault(`runtime error: ${message}`, 'errorString');
}

export function nilFault(): Fault {
  return runtimeFault('invalid memory address or nil pointer dereference');
}

/** The operation needs what the path does not know. A library call that meets one counts as not entered. */
export class Undecided {
  constructor(readonly what: string) {}
}

/** The trace ends here. */
export class Stop {
  constructor(
    readonly end: Trace['end'],
    readonly reason: Sentence | undefined,
  ) {}
}

export function fatal(message: string): Stop {
  return new Stop('panicked', ['The runtime stops the program: ', { code: message }, '.']);
}
