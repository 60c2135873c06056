export const TOKEN = 'a-token-for-tests';

/** A query string. A list repeats its name, and what is undefined is left out. */
export function queryOf(parameters = {}) {
  const pairs = Object.entries(parameters).flatMap(([name, value]) =>
    [value ?? []].flat().map((one) => [name, String(one)]),
  );
  return pairs.length > 0 ? `?${new URLSearchParams(pairs)}` : '';
}

const isRaw = (body) =>
  typeof body === 'string' || body instanceof Uint8Array || body instanceof FormData;

/** Answers are `{status, headers, text, body}`, where `body` is the JSON if there is any. */
export function clientOf(url, token = TOKEN) {
  async function send(method, path, { query, body, headers, anonymous = false } = {}) {
    const response = await fetch(url + path + queryOf(query), {
      method,
      redirect: 'manual',
      headers: { ...(anonymous ? {} : { authorization: `Bearer ${token}` }), ...headers },
      body: body === undefined || isRaw(body) ? body : JSON.stringify(body),
    });
    const text = await response.text();
    const isJson = text !== '' && /json/.test(response.headers.get('content-type') ?? '');
    const json = isJson ? JSON.parse(text) : undefined;
    return { status: response.status, headers: response.headers, text, body: json };
  }

  /** The JSON of an answer that must be a success. */
  async function ok(answer) {
    const { status, text, body } = await answer;
    if (status >= 300) throw new Error(`The server answered ${status}: ${text}`);
    return body ?? text;
  }

  return {
    url,
    send,
    get: (path, query) => ok(send('GET', path, { query })),
    put: (path, body) => ok(send('PUT', path, { body })),
    post: (path, body, query) => ok(send('POST', path, { body, query })),
    upload: (body, query) => ok(send('POST', '/v1/observations', { body, query })),
    read: async (query) => (await ok(send('GET', '/v1/observations', { query }))).series,
  };
}
