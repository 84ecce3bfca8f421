#!/usr/bin/env bash
# The tests that `npm test` leaves out for their length. Arguments go to vitest.
set -euo pipefail
cd "$(dirname "$0")/.."
npm run build
npx vitest run --tags-filter slow "$@"
