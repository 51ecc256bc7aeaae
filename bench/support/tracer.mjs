import { context, trace } from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import { BasicTracerProvider } from '@opentelemetry/sdk-trace-base';

/** An OpenTelemetry tracer at its cheapest: it records every span and exports none. */
export function newTracer({ withContext }) {
  if (withContext) context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
  trace.setGlobalTracerProvider(new BasicTracerProvider());
  return trace.getTracer('bench');
}

/** The equal of an awaited `time(name, fn)`. */
export const inSpan = (tracer, name, fn) =>
  tracer.startActiveSpan(name, async (span) => {
    try {
      return await fn();
    } finally {
      span.end();
    }
  });

/** The equal of a synchronous `time(name, fn)`. */
export const inSyncSpan = (tracer, name, fn) =>
  tracer.startActiveSpan(name, (span) => {
    try {
      return fn();
    } finally {
      span.end();
    }
  });
