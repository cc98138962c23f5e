/** Timers run on the trace's own clock. */
import { type Model, NO_RESULTS, NO_SITE, type Task } from '../machine/callable';
import { spawn } from '../machine/calls';
import { offer } from '../machine/channels';
import { LIBRARY_SITE, type Machine } from '../machine/machine';
import type { Timer } from '../machine/scheduler';
import { Undecided } from '../machine/signals';
import type { Cell } from '../memory/cell';
import { Channel } from '../memory/containers';
import type { Shape } from '../memory/shape';
import { Aggregate, Unknown, type Val } from '../memory/value';
import { isInt } from '../ops/integers';
import { method, type Models, numberArg, panicWith } from './arguments';
import { CLOCK_MODELS, reading } from './clock';

const MILLISECOND = 1e6;
/** From this version on, a timer's channel looks unbuffered, and never holds a stale tick. */
const UNBUFFERED_SINCE = 23;

type Kind = 'Timer' | 'Ticker';

function nanosecondsOf(machine: Machine, duration: Val | undefined): number {
  if (!(duration instanceof Unknown)) return numberArg(duration);
  machine.distrust('How long this takes is unknown, and taken to be a millisecond.');
  return MILLISECOND;
}

function* sleep(machine: Machine, nanoseconds: number): Task {
  const alarm = {};
  machine.scheduler.after(nanoseconds, () => machine.scheduler.wakeAll(alarm));
  yield { waitFor: alarm, why: 'for time to pass' };
  return NO_RESULTS;
}

/** A `time.Timer` or `time.Ticker`. */
class Alarm {
  private timer: Timer | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly kind: Kind,
    private readonly ring: () => void,
    readonly channel: Channel | null = null,
  ) {}

  start(nanoseconds: number): void {
    this.timer = this.machine.scheduler.after(nanoseconds, () => {
      if (this.kind === 'Ticker') this.start(nanoseconds);
      this.ring();
    });
  }

  /** A tick that nobody has received yet is taken back, and counts as still to come. */
  stop(): boolean {
    const wasUnread =
      this.channel?.hidesBuffer === true && this.channel.shift(this.machine.now) !== undefined;
    return (this.timer !== undefined && this.machine.scheduler.cancel(this.timer)) || wasUnread;
  }
}

function startedAlarm(machine: Machine, kind: Kind, shape: Shape, duration: Val | undefined): Alarm {
  const { pkg, root } = machine.program;
  const channel = new Channel(shape, machine.origin(LIBRARY_SITE), 1);
  channel.hidesBuffer = pkg.goVersionOf(root.home.declaration.file) >= UNBUFFERED_SINCE;
  const ring = (): void => offer(machine, channel, reading(machine, shape.element));
  const alarm = new Alarm(machine, kind, ring, channel);
  alarm.start(nanosecondsOf(machine, duration));
  return alarm;
}

function handleOf(machine: Machine, shape: Shape, alarm: Alarm): Cell {
  const cell = machine.allocate(shape, LIBRARY_SITE, new Aggregate([alarm.channel, true]));
  machine.notes.set(cell, alarm);
  return cell;
}

function isNoInterval(duration: Val | undefined): boolean {
  return isInt(duration) && duration <= 0;
}

function newHandle(kind: Kind): Model {
  return (machine, [duration], { resultShapes: [result = machine.shapes.opaque] }) => {
    if (kind === 'Ticker' && isNoInterval(duration)) {
      throw panicWith(machine, 'non-positive interval for NewTicker');
    }
    return [handleOf(machine, result.element, startedAlarm(machine, kind, result.element.part(0), duration))];
  };
}

function newChannel(kind: Kind): Model {
  return (machine, [duration], { resultShapes: [result = machine.shapes.opaque] }) => [
    kind === 'Ticker' && isNoInterval(duration)
      ? null
      : startedAlarm(machine, kind, result, duration).channel,
  ];
}

const afterFunc: Model = (
  machine,
  [duration, task = null],
  { resultShapes: [result = machine.shapes.opaque] },
) => {
  const alarm = new Alarm(machine, 'Timer', () =>
    machine.scheduler.leaveOrderOpen(spawn(machine, { callee: task, args: [], site: NO_SITE })),
  );
  alarm.start(nanosecondsOf(machine, duration));
  return [handleOf(machine, result.element, alarm)];
};

/** Undefined for a zero value. What a copy does is not defined. */
function alarmOf(machine: Machine, handle: Cell): Alarm | undefined {
  const alarm = machine.notes.get(handle);
  if (handle.readPart(1) === false) return undefined;
  if (!(alarm instanceof Alarm)) throw new Undecided('an unknown timer');
  return alarm;
}

function stop(kind: Kind): Model {
  return method((machine, self) => {
    const alarm = alarmOf(machine, self);
    if (!alarm && kind === 'Timer') throw panicWith(machine, 'time: Stop called on uninitialized Timer');
    return [alarm?.stop() ?? false];
  });
}

function reset(kind: Kind): Model {
  return method((machine, self, [duration]) => {
    if (kind === 'Ticker' && isNoInterval(duration)) {
      throw panicWith(machine, 'non-positive interval for Ticker.Reset');
    }
    const alarm = alarmOf(machine, self);
    if (!alarm) throw panicWith(machine, `time: Reset called on uninitialized ${kind}`);
    const wasActive = alarm.stop();
    alarm.start(nanosecondsOf(machine, duration));
    return [wasActive];
  });
}

export const TIME_MODELS: Models = {
  ...CLOCK_MODELS,
  'time.Sleep': (machine, [duration]) => sleep(machine, nanosecondsOf(machine, duration)),
  'runtime.Gosched': (machine) => sleep(machine, 0),
  'time.After': newChannel('Timer'),
  'time.Tick': newChannel('Ticker'),
  'time.NewTimer': newHandle('Timer'),
  'time.NewTicker': newHandle('Ticker'),
  'time.AfterFunc': afterFunc,
  'time.Timer.Stop': stop('Timer'),
  'time.Ticker.Stop': stop('Ticker'),
  'time.Timer.Reset': reset('Timer'),
  'time.Ticker.Reset': reset('Ticker'),
};
