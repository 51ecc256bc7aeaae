// Switches automatic timing on in this thread.
import { runInThisContext } from 'node:vm';
import { isMainThread, parentPort } from 'node:worker_threads';
import { RUN_FOLDER_VARIABLE } from '../exit/run-folder';
import type { SettingChanges } from '../record';
import { dropOwnFlag, gatherChildren, makeFolderForParent } from './children';
import { keepFunctionText } from './function-text';
import { noteMainScript } from './main-scripts';
import { TABLE_OF } from './marks';
import { Rewriter } from './rewriter';
import { isSet, readOptions, SETTINGS, variablesForChildren } from './variables';

/** Applies the settings that the user has not chosen, here and for child processes. */
function applySettings(configure: (changes: SettingChanges) => { report: string | null }): void {
  const missing = SETTINGS.filter(([, variable]) => !isSet(variable));
  const changes: SettingChanges = Object.fromEntries(missing.map(([key, , value]) => [key, value]));
  const isFirst = isMainThread && !isSet(RUN_FOLDER_VARIABLE);
  if (isFirst && !isSet('TICKWATCH_REPORT')) changes.report = 'stderr';
  const { report } = configure(changes);
  for (const [, variable, value] of missing) process.env[variable] = String(value);
  if (isFirst && report !== null) gatherChildren();
}

const measuresCoverage = (): boolean =>
  isSet('NODE_V8_COVERAGE') || process.execArgv.includes('--experimental-test-coverage');

export function start(): void {
  // Node also preloads this in its thread for load hooks. And another copy may have come first.
  if ((!isMainThread && !parentPort) || runInThisContext(`typeof ${TABLE_OF}`) !== 'undefined')
    return;
  if (isMainThread) makeFolderForParent();
  const options = readOptions();
  const recording = require('../record') as typeof import('../record');
  const rewriter = new Rewriter(options, recording.warnOnce);
  applySettings(recording.configure);
  dropOwnFlag();
  if (measuresCoverage()) {
    recording.warnOnce(
      "Functions are not timed under V8's coverage, which rewriting would falsify. Run the program without coverage.",
    );
    return;
  }
  if (isMainThread) noteMainScript();
  recording.prepareForFunctions();
  Object.assign(process.env, variablesForChildren(options.root));
  const declare = runInThisContext(`let ${TABLE_OF}; (it) => { ${TABLE_OF} = it; }`) as (
    it: unknown,
  ) => void;
  declare(recording.tableOf);
  keepFunctionText();
  (require('./load/commonjs') as typeof import('./load/commonjs')).hookCommonJs(rewriter);
  (require('./load/modules') as typeof import('./load/modules')).hookModules(rewriter, options);
}
