import type { CollectionResult, MetricProducer, ScopeMetrics } from '@opentelemetry/sdk-metrics';
import { checkChoice, checkOptions, checkStrings } from '../base/arguments';
import { isMainThread, liveSnapshot } from '../record';
import { rowFilter } from '../snapshot/select/rows';
import { metricsOf } from './metrics';
import { nextCollection, type Collection } from './series';

/**
 * The options of `metricProducer`, which choose the figures to export. The views of the
 * OpenTelemetry SDK do not apply to them.
 *
 * @example
 * ```ts
 * import { metricProducer, type MetricProducerOptions } from 'tickwatch/otel';
 *
 * const options: MetricProducerOptions = { match: ['db.*', '-db.ping'], threads: 'own' };
 * const producer = metricProducer(options);
 * ```
 */
export interface MetricProducerOptions {
  /**
   * `all`, the default on a worker too, covers every thread of the process. If each thread has an
   * SDK, give each `own`, or they all export the same calls.
   */
  threads?: 'own' | 'all';
  /** The names to export. `*` matches any text, and a leading `-` excludes. By default all. */
  match?: string | readonly string[];
  /** Exports only the stopwatches whose `groups` option has one of these. By default all. */
  groups?: string | readonly string[];
}

type Resource = CollectionResult['resourceMetrics']['resource'];

/** A result must have a resource, but readers put their provider's in its place. */
const EMPTY_RESOURCE: Resource = {
  attributes: {},
  merge: (other) => other ?? EMPTY_RESOURCE,
  getRawAttributes: () => [],
};

function resultOf(scopeMetrics: ScopeMetrics[], errors: unknown[]): Promise<CollectionResult> {
  return Promise.resolve({ resourceMetrics: { resource: EMPTY_RESOURCE, scopeMetrics }, errors });
}

/**
 * Makes a source of metrics for the `metricProducers` of an OpenTelemetry metric reader. Each timed
 * name becomes a series of cumulative metrics such as `tickwatch.calls` and `tickwatch.call.time`,
 * in seconds. Install the SDK and an exporter yourself.
 *
 * @example
 * ```ts
 * import * as sdk from '@opentelemetry/sdk-metrics';
 * import { time } from 'tickwatch';
 * import { metricProducer } from 'tickwatch/otel';
 *
 * const reader = new sdk.PeriodicExportingMetricReader({
 *   exporter: new sdk.ConsoleMetricExporter(),
 *   metricProducers: [metricProducer()],
 * });
 * const provider = new sdk.MeterProvider({ readers: [reader] });
 * time('parse', () => JSON.parse('{}'));
 * await provider.shutdown(); // Exports once more.
 * ```
 */
export function metricProducer(options?: MetricProducerOptions): MetricProducer {
  const given = checkOptions('options', options, ['threads', 'match', 'groups']);
  const { threads = 'all', match = [], groups = [] } = given;
  const covered = checkChoice('threads', threads, ['own', 'all']);
  const isWanted = rowFilter({
    match: checkStrings('match', match),
    groups: checkStrings('groups', groups),
  });
  // The fallback always warns of an explicit `all`, but of the default only if a worker has recorded.
  const which = isMainThread && covered === 'all' ? undefined : { threads: covered };
  let latest: Collection | undefined;

  return {
    collect() {
      try {
        latest = nextCollection(latest, liveSnapshot(which), isWanted);
        const metrics = metricsOf(latest);
        return resultOf(metrics.length > 0 ? [{ scope: { name: 'tickwatch' }, metrics }] : [], []);
      } catch (error) {
        // A rejection would make the reader drop the program's other metrics too.
        return resultOf([], [error]);
      }
    },
  };
}
