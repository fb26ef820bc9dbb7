import { DraftStore } from '../draft-store';
import { longText } from './long-text';

// Saves one field again and again, and prints each number once it is on disk.
const [path, field, rounds] = process.argv.slice(2) as [string, 'discussion', string];

async function keepSaving(): Promise<void> {
  const store = new DraftStore(path);
  for (let round = 1; round <= Number(rounds); round++) {
    store.edit({ [field]: longText(round) });
    await store.sync();
    if (store.state.kind !== 'saved') throw new Error(JSON.stringify(store.state));
    console.log(round);
  }
}

void keepSaving();
