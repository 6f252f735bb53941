import { expect, test } from 'vitest';
import { join, scan } from '../../src/receive/index.ts';
import { serve } from '../send/server.ts';
import { vector } from '../support/samples.ts';
import { chunklink, refusal } from './run.ts';

test.each(['link', 'qt'])(
  'names the %s blocks that did not arrive, and sends just those again',
  async (format) => {
    let refused = [2, 4];
    const log: string[] = [];
    const { origin, requests } = await serve(({ url }, response) => {
      const isRefused = refused.includes(scan(url).blocks[0].number);
      if (!isRefused) log.push(url);
      response.writeHead(isRefused ? 403 : 204).end();
    });
    const args = ['send', '--template', `${origin}/in?d={chunk}`, '--max-length', '900', '--format', format];
    const first = await chunklink(args, vector('message.pgp'));
    expect(first).toSatisfy(refusal(1, /Not delivered: 2, 4: the server answered 403/));

    refused = [];
    requests.length = 0;
    const again = /--only .*/.exec(first.stderr)[0].split(' ');
    expect((await chunklink([...args, ...again], vector('message.pgp'))).code).toBe(0);
    expect(requests).toHaveLength(2);
    expect(await join(log)).toEqual(vector('message.pgp'));
  },
);

test.each([403, 404])('long queries that all get %i bring advice that works', async (status) => {
  const { origin } = await serve(({ url }, response) =>
    response.writeHead(url.split('?')[1].length > 2048 ? status : 204).end(),
  );
  const args = ['send', '--template', `${origin}/in?d={chunk}`];
  const first = await chunklink(args, vector('message.pgp'));
  expect(first).toSatisfy(refusal(1, /may be too long.*--max-length 2048/));
  expect((await chunklink([...args, '--max-length', '2048'], vector('message.pgp'))).code).toBe(0);
});
