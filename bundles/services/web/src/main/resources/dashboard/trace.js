import { call, listen } from './api.js';
import { $, act, element, setText } from './dom.js';

const ROWS = 200;
const DRAW_MS = 200;
const TIME = { hour: '2-digit', minute: '2-digit', second: '2-digit', fractionalSecondDigits: 3, hourCycle: 'h23' };
let running = null;

const cell = (className, ...content) => element('td', { className }, ...content);

const remark = (text) => element('tr', { className: 'remark' }, element('td', { colSpan: 6 }, text));

function row(transfer) {
  const origin =
    transfer.stack &&
    element('details', {}, element('summary', {}, transfer.bundle), element('pre', {}, transfer.stack.join('\n')));
  return element(
    'tr',
    { className: transfer.error ? 'failed' : '', title: transfer.error ?? '' },
    cell('muted', new Date(transfer.time).toLocaleTimeString([], TIME)),
    cell('number muted', (transfer.nanos / 1e6).toFixed(3)),
    cell('', transfer.port),
    cell('', transfer.device),
    cell('', transfer.result),
    cell('', transfer.summary, origin),
  );
}

/** Draws the newest rows a few times a second, however fast the bus is. */
async function follow() {
  let [waiting, seen, lost] = [[], 0, 0];
  const draw = () => {
    $('transfers').prepend(...waiting.slice(-ROWS).reverse().map((item) => (item.port ? row(item) : remark(item))));
    waiting = [];
    while ($('transfers').children.length > ROWS) $('transfers').lastChild.remove();
    setText($('trace-note'), `${seen} transfers${lost ? `, ${lost} lost` : ''}`);
  };
  const handlers = {
    transfer(transfer) {
      seen++;
      // A tab in the background gets few timer calls.
      if (waiting.push(transfer) > 2 * ROWS) waiting = waiting.slice(-ROWS);
    },
    lost({ count }) {
      lost += count;
      waiting.push(`Lost ${count} transfers: the browser fell behind`);
    },
  };
  const condition = new URLSearchParams([...new FormData($('trace-form'))].filter(([, value]) => value.trim()));
  const timer = setInterval(draw, DRAW_MS);
  running = new AbortController();
  $('transfers').replaceChildren();
  setText($('trace-toggle'), 'Stop');
  $('trace-recorded').disabled = true;
  try {
    await listen(`trace?${condition}`, handlers, running);
    waiting.push('The unit ended the trace');
  } catch (error) {
    if (error.name !== 'AbortError') throw error;
  } finally {
    clearInterval(timer);
    draw();
    running = null;
    setText($('trace-toggle'), 'Start');
    $('trace-recorded').disabled = false;
  }
}

$('trace-form').onsubmit = act(() => (running ? running.abort() : follow()));

$('trace-recorded').onclick = act(async () => {
  const recordings = await call('GET', 'recordings');
  const rows = recordings.flatMap(({ device, cause, transfers }) => [...transfers.map(row), remark(`${device} failed: ${cause}`)]);
  $('transfers').replaceChildren(...(rows.length ? rows.reverse() : [remark('No failure has been recorded')]));
  setText($('trace-note'), 'flight recorder');
});
