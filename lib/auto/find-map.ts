import { readFileSync, statSync } from 'node:fs';
import { pathToFileURL } from 'node:url';

/** A source map that is not parsed yet, and the URL that its paths are relative to. */
export interface MapText {
  text: string;
  url: string;
}

const COMMENT = /\/[/*][#@]\s*sourceMappingURL=([^\s'"`]+?)\s*(?:\*\/)?\s*(?:\/\/[#@].*\s*)*$/;

/** The map that the comment at the end of a file names. Many packages leave that file out. */
export function findMap(file: string, source: string): MapText | undefined {
  const at = source.lastIndexOf('sourceMappingURL=');
  const [, target] = (at >= 0 && COMMENT.exec(source.slice(Math.max(0, at - 8)))) || [];
  if (target === undefined) return undefined;
  try {
    const base = pathToFileURL(file);
    if (target.startsWith('data:')) {
      const dataAt = target.indexOf(',') + 1;
      const data = target.slice(dataAt);
      const isBase64 = target.slice(0, dataAt).endsWith(';base64,');
      return {
        text: isBase64 ? Buffer.from(data, 'base64').toString() : decodeURIComponent(data),
        url: base.href,
      };
    }
    const url = new URL(target, base);
    return statSync(url).isFile() ? { text: readFileSync(url, 'utf8'), url: url.href } : undefined;
  } catch {
    return undefined;
  }
}
