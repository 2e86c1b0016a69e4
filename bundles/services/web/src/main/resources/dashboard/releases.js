import { call, post } from './api.js';
import { $, act, element, onChange, pill, setText, span } from './dom.js';
import { moment } from './unit.js';

const SIZE_LIMIT = 128 * 2 ** 20;
const REFRESH_MS = 5000;
let refreshed = -Infinity;
let uploading = false;

function entry(outcome) {
  const name = [outcome.release && `Release ${outcome.release}`, outcome.label].filter(Boolean).join(' · ');
  const when = moment(outcome.time);
  const title = element('div', { className: 'title' }, element('b', {}, name || 'Package'), span('muted', `${when} · ${outcome.source}`));
  const line = { className: 'part', title: outcome.changes.join('\n') };
  return element('li', line, title, pill(outcome.result), element('p', { className: 'cause' }, outcome.reason));
}

const showHistory = onChange((outcomes) => $('history').replaceChildren(...outcomes.map(entry).reverse()));

const showBundles = onChange((bundles) => {
  $('bundle-count').textContent = `${bundles.length} bundles`;
  $('bundles').replaceChildren(
    ...bundles
      .sort((a, b) => a.name.localeCompare(b.name))
      .map(({ name, version, active }) => element('li', {}, name, span('muted', active ? version : `${version} stopped`))),
  );
});

function refresh() {
  refreshed = performance.now();
  // A lost connection shows in the header, and the next refresh tries again.
  return Promise.allSettled([
    call('GET', 'history').then(showHistory),
    call('GET', 'bundles?in-use').then(showBundles),
  ]);
}

const refreshOnChange = onChange(refresh);

async function move(route, file) {
  const bar = $('upload');
  const busy = (on) => {
    bar.hidden = !on;
    $('install-button').disabled = $('rollback').disabled = on;
  };
  const progress = (fraction) => {
    uploading = fraction < 1;
    if (uploading) bar.value = fraction;
    else bar.removeAttribute('value');
    setText($('step'), uploading ? `Uploading: ${Math.floor(fraction * 100)} %` : 'Checking');
  };
  $('outcome').replaceChildren();
  busy(true);
  progress(file ? 0 : 1);
  try {
    const outcome = await post(route, file, progress);
    const restart = outcome.restart && 'This takes a restart.';
    $('outcome').append(pill(outcome.result), [outcome.reason, ...outcome.changes, restart].filter(Boolean).join('\n'));
  } finally {
    uploading = false;
    busy(false);
    setText($('step'), '');
    refresh();
  }
}

$('install').onsubmit = act(() => {
  const [file] = $('package').files;
  if (file.size > SIZE_LIMIT) throw new Error(`${file.name} is larger than ${SIZE_LIMIT / 2 ** 20} MiB`);
  return move(`install?${new URLSearchParams({ probation: $('probation').value, 'dry-run': $('dry-run').checked })}`, file);
});

$('rollback').onclick = act(() => confirm('Go back to the previous release?') && move('rollback'));

/** Follows installs, whoever asked for them. */
export function showReleases({ release, progress }) {
  if (!uploading) setText($('step'), progress.at(-1) ?? '');
  refreshOnChange([release, progress]);
  if (performance.now() - refreshed > REFRESH_MS) refresh();
}
