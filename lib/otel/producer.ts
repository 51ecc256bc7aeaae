import type { CollectionResult, MetricProducer, ScopeMetrics } from '@opentelemetry/sdk-metrics';
import { checkChoice, checkOptions, checkStrings } from '../base/arguments';
import { isMainThread, liveSnapshot } from '../record';
import { rowFilter } from '../snapshot/select/rows';
import { metricsOf } from './metrics';
import { nextCollection, type Collection } from './series';

/** Which figures a producer gives. The SDK's views do not apply to them. */
export interface MetricProducerOptions {
  /** By default `all`, on a worker too. */
  threads?: 'own' | 'all';
  /** Name patterns with `*`; a leading `-` excludes. */
  match?: string | readonly string[];
  /** Only the stopwatches in one of these groups. */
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

/** The figures as cumulative metrics, for the `metricProducers` of an OpenTelemetry metric reader. */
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
