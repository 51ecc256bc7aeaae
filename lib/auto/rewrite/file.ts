// Rewrites the source of one file. Nothing is inserted that has a line break, except at the end.
import type { Program } from 'acorn';
import { createHash } from 'node:crypto';
import { compileFunction } from 'node:vm';
import { messageOf } from '../../base/errors';
import type { FileChoice } from '../file-choice';
import type { MapText } from '../find-map';
import { marked } from '../marks';
import { declareTable, nameForFile } from './code';
import { positionsIn } from './lines';
import { parse } from './parser';
import { rowsIn } from './rows';
import type { SourceMap } from './source-map';
import { planFile, type Plan } from './walk';

/** A file as Node is about to run it. With no `kind`, Node goes by its syntax. */
export interface Source {
  file: string;
  text: string;
  kind: 'commonjs' | 'module' | undefined;
  map: MapText | undefined;
}

/** `code` is absent if the file is to run as it is. */
export interface Rewritten {
  code?: string;
  warnings: string[];
}

const COMMONJS_PARAMETERS = ['exports', 'require', 'module', '__filename', '__dirname'];

function parseAs(text: string, kind: Source['kind']): Program {
  try {
    return parse(text, {
      ecmaVersion: 'latest',
      sourceType: kind ?? 'commonjs',
      preserveParens: true,
    });
  } catch (error) {
    if (kind !== undefined) throw error;
    return parseAs(text, 'module');
  }
}

/** Throws for syntax that this Node lacks, whose error must quote the file as it is. */
function checkSyntax(code: string, { sourceType }: Program): void {
  if (sourceType === 'module') parseAs(code, 'module');
  else compileFunction(code, COMMONJS_PARAMETERS);
}

function withInsertions(text: string, { insertions }: Plan): string {
  let from = 0;
  const pieces = insertions.map(({ at, code }) => text.slice(from, (from = at)) + marked(code));
  return pieces.join('') + text.slice(from);
}

function warningsOf({ untimed: [first, ...others] }: Plan): string[] {
  if (first === undefined) return [];
  const more = others.length > 0 ? ` Nor can ${others.length} more in that file.` : '';
  return [
    `${first.name} cannot be timed, and counts as its caller: ${first.why}.${more} To see it apart, wrap its calls in time().`,
  ];
}

/** The library loads only for a file that has a map. */
function openMap(map: MapText, shown: string, warnings: string[]): SourceMap | undefined {
  try {
    return new (require('./source-map') as typeof import('./source-map')).SourceMap(map);
  } catch (error) {
    warnings.push(
      `The source map of ${shown} cannot be read, so its rows have that file's lines: ${messageOf(error)}. Build the file again.`,
    );
    return undefined;
  }
}

/** Throws if the file cannot be parsed. */
export function rewrite(source: Source, choice: FileChoice): Rewritten {
  const { file, text } = source;
  const program = parseAs(text, source.kind);
  const warnings: string[] = [];
  const map = source.map && openMap(source.map, choice.shown(file), warnings);
  const positionOf = positionsIn(text);
  const name = nameForFile(createHash('sha1').update(file).update(text).digest('hex').slice(0, 8));
  const plan = planFile(program, text, name, rowsIn(file, choice, positionOf, map));
  warnings.push(...warningsOf(plan));
  if (plan.insertions.length === 0) return { warnings };
  const code = withInsertions(text, plan) + declareTable(name, plan.names);
  checkSyntax(code, program);
  if (map === undefined) return { code, warnings };
  const shifts = plan.insertions.map((it) => ({
    ...positionOf(it.at),
    length: marked(it.code).length,
  }));
  return { code: code + map.commentAfter(shifts), warnings };
}
