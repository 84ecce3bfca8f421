// Writing a report's files without harming any other.
import { createHash } from 'node:crypto';
import { copyFileSync, createReadStream, existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { databasePath, makeFolder } from '../store/state-folder.js';
import { codeOf, InputError, messageOf } from '../support/errors.js';

/** Lists the files of the report, so that the next one knows which it may replace. */
export const MANIFEST = 'report.json';
export const STATE_FOLDER = 'state-copy';
export const STATE_FILE: string = databasePath(STATE_FOLDER);

/** Text, or a file that is too large to hold. */
export type Content = string | { copyOf: string };

const OWN_PATH = /^(report\.(html|json)|references\.bib|(figures|tables)\/[\w.-]+\.(svg|csv|json|tex))$/;

export async function sha256Of(path: string): Promise<string> {
  const hash = createHash('sha256');
  await pipeline(createReadStream(path), hash);
  return hash.digest('hex');
}

/** A copy of the state counts only as it was written: a daemon may have worked on it since. */
async function earlierFiles(folder: string): Promise<string[]> {
  try {
    const { generator, files, stateSha256 } = JSON.parse(readFileSync(join(folder, MANIFEST), 'utf8'));
    if (generator !== 'dedekind') return [];
    const isUntouched = stateSha256 && stateSha256 === (await sha256Of(join(folder, STATE_FILE)).catch(() => null));
    return [...files.filter((file: string) => OWN_PATH.test(file)), ...(isUntouched ? [STATE_FILE] : [])];
  } catch {
    return [];
  }
}

/** Names the place and the cause when writing fails; a path that cannot be used is the user's to mend. */
function writingTo(place: string, write: () => void): void {
  try {
    write();
  } catch (error) {
    const wrongPath = ['EACCES', 'EPERM', 'EROFS', 'ENOTDIR', 'EISDIR', 'EEXIST', 'ENOENT'].includes(codeOf(error));
    throw new (wrongPath ? InputError : Error)(`cannot write the report to ${place}: ${messageOf(error)}`);
  }
}

/** A reader sees the old file or the new one, never half of one. */
function replaceFile(path: string, content: Content): void {
  if (!existsSync(dirname(path))) makeFolder(dirname(path));
  const draft = `${path}.${process.pid}.partial`;
  try {
    if (typeof content === 'string') writeFileSync(draft, content);
    else copyFileSync(content.copyOf, draft);
    renameSync(draft, path);
  } finally {
    if (existsSync(draft)) rmSync(draft);
  }
}

export function writePage(path: string, html: string): void {
  writingTo(path, () => replaceFile(path, html));
}

/** Replaces an earlier report in the folder. `files` has the manifest first, so a write that was cut off can be repeated. */
export async function writeFolder(folder: string, files: ReadonlyMap<string, Content>): Promise<void> {
  const earlier = new Set(await earlierFiles(folder));
  const foreign = [...files.keys()].find((file) => !earlier.has(file) && existsSync(join(folder, file)));
  if (foreign) {
    const origin = foreign === STATE_FILE ? 'is not as an earlier report left it' : 'is not from an earlier report';
    throw new InputError(
      `${join(folder, foreign)} ${origin}, and would be overwritten: move it, or choose another --out`,
    );
  }
  writingTo(folder, () => {
    for (const file of earlier)
      if (!files.has(file) || file === STATE_FILE) rmSync(join(folder, file), { force: true });
    for (const [file, content] of files) replaceFile(join(folder, file), content);
  });
}
