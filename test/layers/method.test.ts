import { describe, expect, it } from 'vitest';
import { flip } from '../../src/lattice/truth-table.js';
import { encodeState } from '../../src/methods/chain-codec.js';
import { layers } from '../../src/methods/layers/index.js';
import { runInline } from '../../src/methods/run-inline.js';
import { InvariantError } from '../../src/support/errors.js';
import { itKeepsTheMethodContract } from '../support/method-contract.js';

itKeepsTheMethodContract(layers, 0, 20_000);
itKeepsTheMethodContract(layers, 7, 300_000);
itKeepsTheMethodContract(layers, 11, 500_000);
