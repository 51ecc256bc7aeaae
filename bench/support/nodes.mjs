import { nodeBinary, NODE_VERSIONS } from '../../test/support/tools.mjs';

/**
 * Node 20, 24 and 26 from conda-forge, by title. `NODES=24,26` in the environment picks others, and
 * `NODES=this` the one that is running.
 */
export function nodesToMeasure() {
  const nodes = (process.env.NODES ?? '20,24,26').split(',').map((major) => {
    if (major === 'this') return [`Node ${process.versions.node}`, process.execPath];
    const version = NODE_VERSIONS.find((it) => it.startsWith(`${major}.`));
    if (!version) throw new Error(`NODES takes "this", or the major version of ${NODE_VERSIONS}`);
    return [`Node ${version}`, nodeBinary(version)];
  });
  return new Map(nodes);
}
