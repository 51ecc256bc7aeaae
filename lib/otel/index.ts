// `tickwatch/otel`. Whatever is exported here is kept for good.
export { metricProducer, type MetricProducerOptions } from './producer';
