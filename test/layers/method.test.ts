import { layers } from '../../src/methods/layers/index.js';
import { itKeepsTheMethodContract } from '../support/method-contract.js';

itKeepsTheMethodContract(layers, 0, 20_000);
itKeepsTheMethodContract(layers, 7, 300_000);
itKeepsTheMethodContract(layers, 11, 300_000);
