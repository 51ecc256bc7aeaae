// No command, but a program of its own: the addon starts it to write the report of a process that
// cannot. See native/addon/last_report.h.
import { readFileSync } from 'node:fs';
import { deliver } from '../exit/deliver';
import { ORDERS_VARIABLE, type Orders } from '../exit/helper-command';
import type { Occasion } from '../exit/plan';
import type { Snapshot } from '../snapshot/model/types';
import { snapshotOfPacked } from './packed-figures';

// At once: on Windows it comes through a pipe, from a process that is about to end.
const packed = readFileSync(0);
const { plan, mode } = JSON.parse(process.env[ORDERS_VARIABLE] ?? '') as Orders;
const [signal, fate] = process.argv.slice(2);

// It has no terminal of its own, and gets the program's: see native/core/platform/child.h.
if (plan.report === '/dev/tty') {
  plan.report = '/dev/fd/3';
} else if (plan.report !== null) {
  // Past stderr, its descriptors are not the program's.
  const descriptor = /^\/(?:dev|proc\/self)\/fd\/([3-9]|\d\d+)$/;
  plan.report = plan.report.replace(descriptor, `/proc/${plan.pid}/fd/$1`);
}

const take = (): Snapshot => snapshotOfPacked(packed, mode, { pid: plan.pid });
deliver(plan, { signal: Number(signal), fate: fate as Occasion['fate'] }, take);
