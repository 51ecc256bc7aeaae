// The addon itself, for tests that go round the library.
import { createRequire } from 'node:module';
import { root } from './process.mjs';

const require = createRequire(import.meta.url);

export const addonPath = require('node-gyp-build').path(root);

/** The addon with a `connect` that makes the slots, and gives their buffer as `slots`. */
export function withSlots({ connect }) {
  return {
    connect(threadId) {
      const slots = new SharedArrayBuffer(24);
      return { ...connect(threadId, new Float64Array(slots)), slots };
    },
  };
}

export const loadAddon = () => withSlots(require(addonPath));
