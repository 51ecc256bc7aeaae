// What one collection by the OpenTelemetry producer costs, beside the snapshot that it takes.
import { snapshot, StopWatch } from 'tickwatch';
import { metricProducer } from 'tickwatch/otel';
import { bestMs, ROUNDS } from './support/best.mjs';
import { printTable } from './support/table.mjs';

const SAMPLES = 100;
/** A collection is short, so it takes many runs to find one that nothing disturbed. */
const REPEATS = 50;

const leastMs = (run) => Math.min(...Array.from({ length: REPEATS }, () => bestMs(run)));

function measure(names, percentiles) {
  const watches = Array.from(
    { length: names },
    (_, at) => new StopWatch(`name ${at}`, { percentiles }),
  );
  for (const watch of watches) {
    for (let sample = 1; sample <= SAMPLES; sample++) watch.addDelta(1000 * 1.1 ** sample);
  }
  const producer = metricProducer();
  // All of its work is done by the time that it returns its promise.
  const collect = () => producer.collect();
  const times = [leastMs(collect), leastMs(() => snapshot())];
  for (const watch of watches) watch.destroy();
  return times.map((ms) => `${ms.toFixed(2)} ms`);
}

console.log(
  `${SAMPLES} different samples for each name, best of ${REPEATS * ROUNDS}, Node ${process.version}\n`,
);
const table = [['', 'collect()', 'snapshot()']];
for (const percentiles of [false, true]) {
  for (const names of [100, 1000]) {
    table.push([
      `${names} names${percentiles ? ', percentiles' : ''}`,
      ...measure(names, percentiles),
    ]);
  }
}
printTable(table);
