// The producer under the real SDK, with its OTLP and Prometheus exporters on loopback.
import { spawnSync } from 'node:child_process';
import { json } from 'node:stream/consumers';
import { OTLPMetricExporter } from '@opentelemetry/exporter-metrics-otlp-http';
import { PrometheusExporter } from '@opentelemetry/exporter-prometheus';
import { MeterProvider, PeriodicExportingMetricReader } from '@opentelemetry/sdk-metrics';
import { expect } from 'chai';
import { StopWatch, time } from 'tickwatch';
import { metricProducer } from 'tickwatch/otel';
import { addCalls, following, SECOND } from '../otel/support.mjs';
import { send, serving } from '../support/http.mjs';
import { advance, onManualClock, thrownBy } from '../support/recording.mjs';
import { runWorker } from '../support/workers.mjs';

const HOST = '127.0.0.1';
const NEVER_MS = 3_600_000;

/** Two calls of 3 s and 1 s, the first with a child of 2 s, and the second failed. */
function record() {
  time('request', () => {
    advance(SECOND);
    time('query', () => advance(2 * SECOND));
  });
  thrownBy(() => time('request', () => (advance(SECOND), expect.fail())));
}

async function withProvider(readers, use) {
  const provider = new MeterProvider({ readers });
  try {
    return await use(provider);
  } finally {
    await provider.shutdown();
  }
}

/** `exported()` has the reader export, and gives what the receiver got. */
function withOtlp(producer, use, { otherReaders = [], ...options } = {}) {
  const received = [];
  const receive = async (request, response) => {
    received.push(await json(request));
    response.end('{}');
  };
  return serving(receive, ({ port }) => {
    const reader = new PeriodicExportingMetricReader({
      exporter: new OTLPMetricExporter({ url: `http://${HOST}:${port}/v1/metrics`, ...options }),
      exportIntervalMillis: NEVER_MS,
      metricProducers: [producer],
    });
    const exported = async () => (await reader.forceFlush(), received.pop().resourceMetrics[0]);
    return withProvider([reader, ...otherReaders], (provider) =>
      use({ exported, provider, reader }),
    );
  });
}

async function prometheusExporter(producer) {
  const port = await serving(undefined, (free) => free.port);
  const exporter = new PrometheusExporter({ host: HOST, port, metricProducers: [producer] });
  await exporter.startServer();
  return { exporter, scrape: async () => (await send(port, '/metrics')).body };
}

/** The metrics of an OTLP message by name, each with its first point. */
function metricsIn({ scopeMetrics }) {
  const { metrics } = scopeMetrics.find(({ scope }) => scope.name === 'tickwatch');
  const entries = metrics.map(({ name, unit, sum, histogram }) => {
    const { dataPoints, ...kind } = sum ?? histogram;
    return [name, { unit, ...kind, ...dataPoints[0] }];
  });
  return Object.fromEntries(entries);
}

describe('tickwatch/otel under the SDK', () => {
  onManualClock({ nested: true, running: true, percentiles: true });

  it("reaches an OTLP receiver, beside the program's metrics and under its resource", async () => {
    record();
    await runWorker(({ tw, clock }) => tw.time('request', () => clock.advance(1e9)));
    const message = await withOtlp(metricProducer(), ({ exported, provider }) => {
      provider.getMeter('app').createCounter('orders').add(1);
      return exported();
    });
    expect(message.resource.attributes.map(({ key }) => key)).to.include('service.name');
    expect(message.scopeMetrics.map(({ scope }) => scope.name)).to.eql(['app', 'tickwatch']);

    const { 'tickwatch.call.duration': durations, ...sums } = metricsIn(message);
    const described = Object.entries(sums).map(([name, it]) => {
      return [name, it.unit, it.isMonotonic, it.asInt, it.asDouble];
    });
    expect(described).to.eql([
      ['tickwatch.calls', '{call}', true, 3, undefined],
      ['tickwatch.failed_calls', '{call}', true, 1, undefined],
      ['tickwatch.call.time', 's', true, undefined, 5],
      ['tickwatch.call.open', '{call}', false, 0, undefined],
      ['tickwatch.self.time', 's', true, undefined, 3],
      ['tickwatch.run.time', 's', true, undefined, 5],
      ['tickwatch.self_run.time', 's', true, undefined, 3],
    ]);
    expect(durations).to.include({ unit: 's', count: 3, sum: 5 });
    const countAt = (bound) => durations.bucketCounts[durations.explicitBounds.indexOf(bound)];
    expect([countAt(1.073741824), countAt(3.221225472)]).to.eql([2, 1]);
    for (const point of [durations, ...Object.values(sums)]) {
      // In OTLP, 2 is cumulative.
      expect(point.aggregationTemporality).to.equal(2);
      expect(point.attributes).to.eql([
        { key: 'tickwatch.name', value: { stringValue: 'request' } },
      ]);
    }
  });

  it('shows a clear to an OTLP receiver as a later start time', async () => {
    const [first, second, third] = await withOtlp(metricProducer(), async ({ exported }) => {
      const after = async (calls) => {
        addCalls(StopWatch.get('a'), calls);
        return metricsIn(await exported())['tickwatch.calls'];
      };
      return [await after(1), await after(1), (StopWatch.clearAll(), await after(5))];
    });
    expect([first.asInt, second.asInt, third.asInt]).to.eql([1, 2, 5]);
    expect(second.startTimeUnixNano).to.equal(first.startTimeUnixNano);
    expect(BigInt(third.startTimeUnixNano) - BigInt(second.timeUnixNano)).to.equal(1_000_000n);
  });

  it('stays cumulative for an exporter that prefers deltas', async () => {
    record();
    const use = async ({ exported }) => (await exported(), metricsIn(await exported()));
    const metrics = await withOtlp(metricProducer(), use, { temporalityPreference: 0 });
    expect(metrics['tickwatch.calls']).to.include({ asInt: 2, aggregationTemporality: 2 });
  });

  it('is scraped from the Prometheus exporter, in a form that promtool accepts', async () => {
    record();
    for (const name of ['say "hi"\\\n時\r\0\ud800', '\ud800', '\ud801']) time(name, () => {});
    const late = StopWatch.get('late', { percentiles: false });
    addCalls(late, 1);
    late.enablePercentiles();
    addCalls(late, 1);
    const { exporter, scrape } = await prometheusExporter(metricProducer());
    const text = await withProvider([exporter], scrape);

    const checked = spawnSync('promtool', ['check', 'metrics'], { input: text, encoding: 'utf8' });
    expect(checked).to.include({ status: 0, stdout: '', stderr: '' });
    const lines = text.replaceAll(',otel_scope_name="tickwatch"', '').split('\n');
    expect(new Set(lines).size).to.equal(lines.length);
    expect(lines).to.include.members([
      '# TYPE tickwatch_call_duration histogram',
      '# TYPE tickwatch_call_open gauge',
      'tickwatch_calls_total{tickwatch_name="request"} 2',
      'tickwatch_failed_calls_total{tickwatch_name="request"} 1',
      'tickwatch_call_time_total{tickwatch_name="request"} 4',
      'tickwatch_self_time_total{tickwatch_name="request"} 2',
      'tickwatch_run_time_total{tickwatch_name="request"} 4',
      'tickwatch_self_run_time_total{tickwatch_name="request"} 2',
      'tickwatch_call_duration_sum{tickwatch_name="request"} 4',
      'tickwatch_call_duration_bucket{tickwatch_name="request",le="1.073741824"} 1',
      'tickwatch_call_duration_bucket{tickwatch_name="request",le="+Inf"} 2',
      'tickwatch_call_duration_count{tickwatch_name="late"} 1',
      String.raw`tickwatch_calls_total{tickwatch_name="say \"hi\"\\\\n時\\r\\x00\\ud800"} 1`,
    ]);
    expect(text).to.not.include('tickwatch_call_duration_sum{tickwatch_name="late"');
  });

  it('shows a clear to each of two readers that share a producer', async () => {
    const producer = metricProducer();
    const { exporter } = await prometheusExporter(producer);
    const use = async ({ reader }) => {
      const [one, other] = [following(reader, 'a'), following(exporter, 'a')];
      addCalls(StopWatch.get('a'), 1);
      expect([await one(), await other()]).to.eql(['new 1', 'new 1']);
      StopWatch.clearAll();
      addCalls(StopWatch.get('a'), 2);
      expect([await one(), await one(), await other()]).to.eql(['new 2', 'same 2', 'new 2']);
    };
    await withOtlp(producer, use, { otherReaders: [exporter] });
  });
});
