// The extension's database as JSON, with bytes as `{ base64 }`.

/** To make the sample of a new schema version. Leave secret keys out of it. */
export function dumpDatabase(view) {
  return view.run(async () => {
    const settled = (request) =>
      new Promise((resolve) => request.addEventListener('success', () => resolve(request.result)));
    const database = await settled(indexedDB.open('chunklink'));
    const stores = [];
    for (const name of database.objectStoreNames) {
      const store = database.transaction(name).objectStore(name);
      const indexes = [...store.indexNames].map((index) => [index, store.index(index).keyPath]);
      const [keys, values] = await Promise.all([settled(store.getAllKeys()), settled(store.getAll())]);
      stores.push({
        name,
        keyPath: store.keyPath,
        autoIncrement: store.autoIncrement,
        indexes,
        keys,
        values,
      });
    }
    database.close();
    return JSON.stringify({ version: database.version, stores }, (_, value) =>
      value instanceof Uint8Array ? { base64: value.toBase64() } : value,
    );
  });
}

export function replaceDatabase(view, sample) {
  return view.run(async (json) => {
    const { version, stores } = JSON.parse(json, (_, value) =>
      value?.base64 ? Uint8Array.fromBase64(value.base64) : value,
    );
    indexedDB.deleteDatabase('chunklink');
    const request = indexedDB.open('chunklink', version);
    request.onupgradeneeded = () => {
      for (const { name, keyPath, autoIncrement, indexes, keys, values } of stores) {
        const store = request.result.createObjectStore(name, { keyPath, autoIncrement });
        for (const [index, path] of indexes) store.createIndex(index, path);
        for (const [at, value] of values.entries()) store.put(value, keyPath ? undefined : keys[at]);
      }
    };
    await new Promise((resolve) => request.addEventListener('success', resolve));
    request.result.close();
  }, JSON.stringify(sample));
}

/** Calls one method of a store in the extension's database, behind the worker's back. */
export function inDatabase(view, store, method, ...args) {
  return view.run(
    async (name, call, values) => {
      const settled = (request) =>
        new Promise((resolve, reject) =>
          Object.assign(request, { onsuccess: () => resolve(request.result), onerror: reject }),
        );
      const database = await settled(indexedDB.open('chunklink'));
      const result = await settled(
        database
          .transaction(name, 'readwrite')
          .objectStore(name)
          [call](...values),
      );
      database.close();
      return result;
    },
    store,
    method,
    args,
  );
}
