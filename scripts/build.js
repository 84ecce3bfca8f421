// Compiles the TypeScript, and each file of src/kernels/assembly/ to dist/kernels/NAME.wasm.
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const ASSEMBLY = 'src/kernels/assembly';
const modified = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);
const run = (tool, ...args) => execFileSync(join('node_modules/.bin', tool), args, { stdio: 'inherit' });

const sources = readdirSync(ASSEMBLY, { recursive: true }).filter((file) => file.endsWith('.ts'));
const libraryModified = Math.max(
  ...sources.filter((file) => file.includes('/')).map((file) => modified(join(ASSEMBLY, file))),
);

try {
  mkdirSync('dist/kernels', { recursive: true });
  for (const file of sources.filter((name) => !name.includes('/'))) {
    const source = join(ASSEMBLY, file);
    const target = join('dist/kernels', file.replace(/\.ts$/, '.wasm'));
    if (modified(target) > Math.max(modified(source), libraryModified)) continue;
    run('asc', source, '-o', target, '-O3', '--noAssert', '--enable', 'simd', '--runtime', 'stub', '--use', 'abort=');
  }
  // npx builds a checkout before each command, and must not rewrite the files that a running daemon loads.
  run('tsc', '--incremental', '--tsBuildInfoFile', 'dist/.tsbuildinfo');
  if (existsSync('dist/cli/main.js')) chmodSync('dist/cli/main.js', 0o755);
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
