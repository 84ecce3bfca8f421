// Writing a report's files without harming any other.
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { codeOf, InputError, messageOf } from '../support/errors.js';

/** Lists the files of the report, so that the next one knows which it may replace. */
export const MANIFEST = 'report.json';

const OWN_PATH = /^(report\.(html|json)|(figures|tables)\/[\w.-]+\.(svg|csv|json|tex))$/;

function earlierFiles(folder: string): string[] {
  try {
    const { generator, files } = JSON.parse(readFileSync(join(folder, MANIFEST), 'utf8'));
    return generator === 'dedekind' ? files.filter((file: string) => OWN_PATH.test(file)) : [];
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
function replaceFile(path: string, text: string): void {
  const missing: string[] = [];
  for (let folder = dirname(path); !existsSync(folder); folder = dirname(folder)) missing.unshift(folder);
  for (const folder of missing) mkdirSync(folder);
  const draft = `${path}.${process.pid}.partial`;
  try {
    writeFileSync(draft, text);
    renameSync(draft, path);
  } finally {
    if (existsSync(draft)) rmSync(draft);
  }
}

export function writePage(path: string, html: string): void {
  writingTo(path, () => replaceFile(path, html));
}

/** Replaces an earlier report in the folder. `files` has the manifest first, so a write that was cut off can be repeated. */
export function writeFolder(folder: string, files: ReadonlyMap<string, string>): void {
  const earlier = new Set(earlierFiles(folder));
  const foreign = [...files.keys()].find((file) => !earlier.has(file) && existsSync(join(folder, file)));
  if (foreign) {
    throw new InputError(
      `${join(folder, foreign)} is not from an earlier report, and would be overwritten: move it, or choose another --out`,
    );
  }
  writingTo(folder, () => {
    for (const file of earlier) if (!files.has(file)) rmSync(join(folder, file), { force: true });
    for (const [file, text] of files) replaceFile(join(folder, file), text);
  });
}
