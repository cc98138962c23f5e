/** Timers run on the trace's own clock, and what that says is unknown to the user's code. */
import { type Model, NO_RESULTS, NO_SITE, type Task } from '../machine/callable';
import { spawn } from '../machine/calls';
import { isReady, perform } from '../machine/channels';
import { GoFrame } from '../machine/frame';
import { LIBRARY_SITE, type Machine } from '../machine/machine';
import type { Timer } from '../machine/scheduler';
import { Undecided } from '../machine/signals';
import type { Cell } from '../memory/cell';
import { Channel } from '../memory/containers';
import type { Shape } from '../memory/shape';
import { Aggregate, partOf, type Val } from '../memory/value';
import { type Models, named, numberArg, receiverArg } from './arguments';

const MILLISECOND = 1e6;
const SECOND = 1e9;
const START = 64_000_000_000;
const ANOTHER_START = 40_000_001;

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
    private readonly ring: () => void,
    private readonly repeats: boolean,
    private readonly channel?: Channel,
  ) {}

  start(nanoseconds: number): void {
    this.timer = this.machine.scheduler.after(nanoseconds, () => {
      if (this.repeats) this.start(nanoseconds);
      this.ring();
    });
  }

  /** A tick that nobody has received yet is taken back, and counts as still to come. */
  stop(): boolean {
    const wasUnread = this.channel?.shift(this.machine.now) !== undefined;
    return (this.timer !== undefined && this.machine.scheduler.cancel(this.timer)) || wasUnread;
  }
}

function channelAlarm(
  machine: Machine,
  shape: Shape,
  repeats: boolean,
  duration: Val | undefined,
): [Alarm, Channel] {
  const channel = new Channel(shape, machine.origin(LIBRARY_SITE), 1);
  const ring = (): void => {
    const transfer = {
      channel,
      node: undefined,
      sent: machine.unknown(shape.element),
      complete: () => undefined,
    };
    if (isReady(transfer)) perform(machine, transfer);
  };
  const alarm = new Alarm(machine, ring, repeats, channel);
  alarm.start(numberArg(duration));
  return [alarm, channel];
}

function handleOf(machine: Machine, shape: Shape, alarm: Alarm, channel: Channel | null): Cell {
  const cell = machine.allocate(shape, LIBRARY_SITE, new Aggregate([channel]));
  machine.notes.set(cell, alarm);
  return cell;
}

function newAlarm(repeats: boolean): Model {
  return (machine, [duration], { resultShapes: [result = machine.shapes.opaque] }) => {
    const isHandle = result.kind === 'pointer';
    const [alarm, channel] = channelAlarm(
      machine,
      isHandle ? result.element.part(0) : result,
      repeats,
      duration,
    );
    return [isHandle ? handleOf(machine, result.element, alarm, channel) : channel];
  };
}

function alarmOf(machine: Machine, self: Val | undefined): Alarm {
  const alarm = machine.notes.get(receiverArg(machine, self));
  if (!(alarm instanceof Alarm)) throw new Undecided('an unknown timer');
  return alarm;
}

/** Package context works out deadlines from the time of day, so it alone is told the trace's own clock. */
function forContext(model: Model): Model {
  return (machine, args, site) => {
    const { top } = machine.scheduler.current;
    const isContext = top instanceof GoFrame && top.instance.fn.home.pkg.importPath === 'context';
    return isContext
      ? model(machine, args, site)
      : site.resultShapes.map((shape) => machine.unknown(shape, 'the clock'));
  };
}

/** In seconds since the year 1. Other runs start at another time, so that printing a deadline is noticed. */
function startOf(machine: Machine): number {
  return START + machine.choose() * ANOTHER_START;
}

export const TIME_MODELS: Models = {
  'time.Sleep': (machine, [duration]) =>
    sleep(machine, typeof duration === 'object' ? MILLISECOND : numberArg(duration)),
  'runtime.Gosched': (machine) => sleep(machine, 0),
  ...named('time', 'After NewTimer', newAlarm(false)),
  ...named('time', 'Tick NewTicker', newAlarm(true)),
  'time.AfterFunc': (
    machine,
    [duration, task = null],
    { resultShapes: [result = machine.shapes.opaque] },
  ) => {
    const alarm = new Alarm(machine, () => spawn(machine, { callee: task, args: [], site: NO_SITE }), false);
    alarm.start(numberArg(duration));
    return [handleOf(machine, result.element, alarm, null)];
  },
  ...named('time', 'Timer.Stop Ticker.Stop', (machine, [self]) => [alarmOf(machine, self).stop()]),
  ...named('time', 'Timer.Reset Ticker.Reset', (machine, [self, duration]) => {
    const alarm = alarmOf(machine, self);
    const wasActive = alarm.stop();
    alarm.start(numberArg(duration));
    return [wasActive];
  }),
  'time.Now': forContext((machine) => {
    const { clock } = machine.scheduler;
    return [new Aggregate([clock % SECOND, Math.floor(clock / SECOND) + startOf(machine)])];
  }),
  'time.Since': (machine, _, { resultShapes }) =>
    resultShapes.map((shape) => machine.unknown(shape, 'the clock')),
  'time.Until': forContext((machine, [time = null], { argShapes: [shape = machine.shapes.opaque] }) => {
    const seconds = numberArg(partOf(time, shape, 1)) - startOf(machine);
    return [seconds * SECOND + numberArg(partOf(time, shape, 0)) - machine.scheduler.clock];
  }),
};
