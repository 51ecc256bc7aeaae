import type { Snapshot } from '../../snapshot/model/types';
import { gather } from '../html/gather';
import type { Layout } from '../options';
import { renderPage, type PageBundle } from '../page';

const bundle = require('../html/browser/bundle') as PageBundle;

/** One self-contained page: a flame graph, the tree or table, distributions and the ranks. */
export function render(snapshot: Snapshot, layout: Layout): string {
  return renderPage(layout.title || 'tickwatch report', bundle, gather(snapshot, layout));
}
