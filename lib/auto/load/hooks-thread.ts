// The load hook for `module.register`, which runs it on a thread of its own.
import type { MessagePort } from 'node:worker_threads';
import { Rewriter } from '../rewriter';
import type { AutoOptions } from '../variables';
import { rewriteLoaded, type Loaded } from './loaded';

/** What the first registration gets. Warnings go back through the port. */
export interface Start {
  options: AutoOptions;
  port: MessagePort;
}

let rewriter: Rewriter | undefined;
/** The hook can be in the chain more than once. Only the outermost sees what all others have made. */
const loading = new Set<string>();

export function initialize(start: Start | undefined): void {
  if (start === undefined) return;
  rewriter = new Rewriter(start.options, (message) => {
    start.port.postMessage(message);
  });
}

export async function load(
  url: string,
  context: object,
  next: (url: string, context: object) => Promise<Loaded>,
): Promise<Loaded> {
  if (rewriter === undefined || loading.has(url)) return next(url, context);
  loading.add(url);
  try {
    return rewriteLoaded(rewriter, url, await next(url, context));
  } finally {
    loading.delete(url);
  }
}
