import { InputError } from '../../common/errors.ts';
import { BadValue, type Dimension, parseQuantity } from '../../topologies/keys/units.ts';

/** A typed quantity, with the units and the messages of a topology file. */
export function quantityIn(word: string, dimension: Dimension): number {
  try {
    return parseQuantity(word, dimension);
  } catch (error) {
    throw error instanceof BadValue ? new InputError(error.message) : error;
  }
}
