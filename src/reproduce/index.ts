export { reproduce, usualSeconds } from './run.js';
export { chooseTables } from './tables/index.js';
export { formatReproduction } from './text.js';
