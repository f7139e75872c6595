// Compressed bytes as text, for the parts of the page and for links.

/**
 * @param {Uint8Array<ArrayBuffer>} bytes
 * @param {CompressionStream|DecompressionStream} filter
 * @param {number} limit The most bytes that may come out.
 * @returns {Promise<Blob>}
 */
async function through(bytes, filter, limit) {
  const source = /** @type {ReadableStream} */ (new Response(bytes).body);
  const reader = source.pipeThrough(filter).getReader();
  const chunks = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > limit) throw new Error('too much data');
    chunks.push(next.value);
  }
  return new Blob(chunks);
}

/**
 * @param {string} text
 * @returns {Promise<string>} Has only characters that an address may hold.
 */
export async function pack(text) {
  const bytes = new TextEncoder().encode(text);
  const packed =
      await (await through(bytes, new CompressionStream('gzip'), Infinity)).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (it) => String.fromCharCode(it)).join(''));
  return base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/**
 * @param {string} packed
 * @param {number} [limit] It fails rather than give more bytes.
 * @returns {Promise<Blob>}
 */
export async function unpack(packed, limit = Infinity) {
  const characters = atob(packed.replaceAll('-', '+').replaceAll('_', '/'));
  const bytes = new Uint8Array(characters.length);
  for (let at = 0; at < bytes.length; ++at) bytes[at] = characters.charCodeAt(at);
  return through(bytes, new DecompressionStream('gzip'), limit);
}
