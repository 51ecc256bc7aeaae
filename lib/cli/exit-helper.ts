// A separate program, not a `tickwatch` command. The addon starts it to write the report of a
// process that cannot write its own, as at a signal. See native/addon/last_report.h.
import { readFileSync } from 'node:fs';
import { deliver } from '../exit/deliver';
import { HELPER_INPUT_VARIABLE, type HelperInput } from '../exit/helper-command';
import type { Occasion } from '../exit/plan';
import type { Snapshot } from '../snapshot/model/types';
import { snapshotOfPacked } from '../ranks/run/packed-figures';

// Read the figures first: on Windows they come through a pipe from a process that is about to end.
const packed = readFileSync(0);
const { plan, mode } = JSON.parse(process.env[HELPER_INPUT_VARIABLE] ?? '') as HelperInput;
const [signal, fate] = process.argv.slice(2);

// This helper has no controlling terminal. It gets the timed program's terminal as descriptor 3:
// see native/core/platform/child.h.
if (plan.report === '/dev/tty') {
  plan.report = '/dev/fd/3';
} else if (plan.report !== null) {
  // Descriptors above 2 are not inherited from the timed program, so reach them through /proc.
  const descriptor = /^\/(?:dev|proc\/self)\/fd\/([3-9]|\d\d+)$/;
  plan.report = plan.report.replace(descriptor, `/proc/${plan.pid}/fd/$1`);
}

const take = (): Snapshot => snapshotOfPacked(packed, mode, { pid: plan.pid });
deliver(plan, { signal: Number(signal), fate: fate as Occasion['fate'] }, take);
