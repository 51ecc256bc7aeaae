// Not in lib/record, since Node's thread for load hooks needs it and must not load the addon.

/** The warning for a run whose times have much of tickwatch's own rewriting in them. */
export const REWRITING_COUNTED =
  'These times include the rewriting of files for timing. Run it again, to use the cache. If this stays, set TICKWATCH_CACHE to a folder that you can write to.';
