import { printable } from '../../base/text';
import { mergeTimers } from '../../snapshot/merge/rows';
import { isBound } from '../../snapshot/model/bounds';
import { bucketFloor, sampleCount } from '../../snapshot/model/histogram';
import { threadTimes } from '../../snapshot/model/running';
import type { Snapshot, Timer } from '../../snapshot/model/types';
import { rowFilter } from '../../snapshot/select/rows';
import type { Layout } from '../options';

/**
 * The `le` bounds, each with the first tickwatch histogram bucket above it: two bounds per
 * doubling, from 2^10 to 2^37 ns. They are the same in every process, so that instances add up.
 * They lie on edges of tickwatch's buckets, so the counts are exact.
 */
export const BOUNDS = Array.from({ length: 55 }, (_, step) => {
  const bucket = 10 * 64 + step * 32;
  return { bucket, le: String(bucketFloor(bucket) / 1e9) };
});

/** One sample: what follows the family's name, any label besides `name`, and the value. */
type Sample = readonly [suffix: string, label: string, value: number | undefined];

interface Family {
  name: string;
  type: 'counter' | 'gauge' | 'histogram';
  help: string;
  samples: (row: Timer) => Sample[];
}

const seconds = (ns: number | undefined): number | undefined => ns && ns / 1e9;

/** A timer without a histogram has no series: a lone `+Inf` bucket would skew summed quantiles. */
function histogramSamples({ histogram, count, totalNs }: Timer): Sample[] {
  if (histogram === undefined) return [];
  let [at, upTo] = [0, 0];
  const buckets = BOUNDS.map(({ bucket, le }): Sample => {
    for (; (histogram[at] ?? Infinity) < bucket; at += 2) upTo += histogram[at + 1] ?? 0;
    return ['_bucket', `,le="${le}"`, upTo];
  });
  const held = sampleCount(histogram);
  return [
    ...buckets,
    ['_bucket', ',le="+Inf"', held],
    // The sum of only the samples in a partial histogram is not known.
    ['_sum', '', held === count ? seconds(totalNs) : undefined],
    ['_count', '', held],
  ];
}

type Value = (row: Timer) => number | undefined;

function gauge(name: string, help: string, value: Value): Family {
  return { name, type: 'gauge', help, samples: (row) => [['', '', value(row)]] };
}

function counter(name: string, help: string, value: Value): Family {
  return { ...gauge(`${name}_total`, help, value), type: 'counter' };
}

const FAMILIES: readonly Family[] = [
  counter('calls', 'Finished calls.', (row) => row.count),
  counter('call_seconds', 'Summed time of the finished calls.', (row) => seconds(row.totalNs)),
  counter('busy_seconds', 'Time with at least one call open.', (row) => seconds(row.busyNs)),
  counter('self_seconds', 'Time of calls with no child open.', (row) => seconds(row.selfNs)),
  counter('operations', 'Operations counted.', (row) => row.operations),
  {
    name: 'cpu_seconds_total',
    type: 'counter',
    help: 'CPU time of the thread while a call was open, or with running time while it ran.',
    samples: (row) => [
      ['', ',mode="user"', seconds(row.cpuUserNs)],
      ['', ',mode="system"', seconds(row.cpuSystemNs)],
    ],
  },
  gauge('open_calls', 'Calls open now.', (row) => row.open),
  {
    name: 'call_duration_seconds',
    type: 'histogram',
    help: 'Time of the calls made with percentiles enabled.',
    samples: histogramSamples,
  },
  counter('failed_calls', 'Finished calls that threw or rejected.', (row) => row.failed),
  counter('run_seconds', 'Time in which calls or their children had the thread.', (row) =>
    seconds(row.runNs),
  ),
  counter('self_run_seconds', 'Time in which calls themselves had the thread.', (row) =>
    seconds(row.selfRunNs),
  ),
  gauge(
    'longest_block_seconds',
    'The most that one call ran before the event loop got a turn.',
    (row) => (isBound(row, 'longestBlockNs') ? undefined : seconds(row.longestBlockNs)),
  ),
  gauge('cpu_shared', '1 if the CPU time may include that of other sections.', (row) =>
    row.cpuShared ? 1 : undefined,
  ),
  gauge(
    'partial',
    '1 if the function stopped being timed, so that its figures lack calls.',
    (row) => (row.partial ? 1 : undefined),
  ),
  gauge(
    'longest_block_bound_seconds',
    'An upper bound of the longest block, in a window of time that has no exact one.',
    (row) => (isBound(row, 'longestBlockNs') ? seconds(row.longestBlockNs) : undefined),
  ),
];

function familyText({ name, type, help }: Omit<Family, 'samples'>, body: string): string {
  return body && `# HELP tickwatch_${name} ${help}\n# TYPE tickwatch_${name} ${type}\n${body}`;
}

/** The counters of the threads as a whole, which have no label. */
function threadCounters({ ranks }: Snapshot): string[] {
  const times = threadTimes(ranks);
  if (times === undefined) return [];
  const counters = [
    ['untimed_run_seconds_total', 'Time in which threads ran untimed code.', times.untimedNs],
    ['idle_seconds_total', 'Time in which event loops waited for something to do.', times.idleNs],
  ] as const;
  return counters.map(([name, help, ns]) =>
    familyText({ name, type: 'counter', help }, `tickwatch_${name} ${ns / 1e9}\n`),
  );
}

/** The format can escape a newline, but no other control character. */
function labelValue(name: string): string {
  const lines = name.split('\n').map((line) => printable(line).replace(/["\\]/g, '\\$&'));
  return lines.join('\\n');
}

/** The Prometheus text format, with one series per name in each family. */
export function render(snapshot: Snapshot, layout: Layout): string {
  const chosen = snapshot.timers.filter(rowFilter(layout));
  // Names that escape to the same label are merged, because a series must not appear twice.
  const rows = mergeTimers([chosen.map((row) => ({ ...row, name: labelValue(row.name) }))]);
  const families = FAMILIES.map((family) => {
    let body = '';
    for (const row of rows) {
      for (const [suffix, label, value] of family.samples(row)) {
        if (value !== undefined)
          body += `tickwatch_${family.name}${suffix}{name="${row.name}"${label}} ${value}\n`;
      }
    }
    return familyText(family, body);
  });
  return [...families, ...threadCounters(snapshot)].join('');
}
