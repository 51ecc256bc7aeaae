import { expect } from 'chai';
import { inProcess } from '../../support/recording.mjs';

describe('tickwatch/otel on the fallback', () => {
  it('gives its own thread, and warns once when a worker has figures that it cannot read', () => {
    const program = async ({ time }) => {
      const warnings = [];
      process.on('warning', ({ code }) => warnings.push(code));
      const producer = require('tickwatch/otel').metricProducer();
      const seen = [];
      const collect = async () => {
        const { resourceMetrics, errors } = await producer.collect();
        const calls = resourceMetrics.scopeMetrics[0].metrics[0].dataPoints[0].value;
        seen.push([calls, ...errors, ...warnings]);
      };
      time('a', () => {});
      await collect();
      const { Worker } = require('node:worker_threads');
      const worker = new Worker("require('tickwatch').time('a', () => {})", {
        eval: true,
        execArgv: [],
      });
      await require('node:events').once(worker, 'exit');
      await collect();
      await collect();
      return seen;
    };
    const warned = [1, 'TICKWATCH_NO_READ_OF_THREADS'];
    expect(inProcess(program, { env: { TICKWATCH_BACKEND: 'wasm' } })).to.eql([
      [1],
      warned,
      warned,
    ]);
  });
});
