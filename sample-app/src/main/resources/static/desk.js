const byId = id => document.getElementById(id);

// Children are appended as nodes or text, never parsed as markup.
function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

function report(id, text, failed = false) {
  byId(id).textContent = text;
  byId(id).classList.toggle('failed', failed);
}

function send(path, options) {
  return fetch(path, options).catch(() => {
    throw new Error('The application does not answer. Is it running?');
  });
}

async function request(path, options) {
  return read(await send(path, options));
}

async function read(response) {
  const body = response.status === 204 ? null : await response.json();
  if (!response.ok) {
    throw new Error(`${response.status} · ${body.detail ?? body.error}`);
  }
  return body;
}

function onSubmit(id, action) {
  byId(id).addEventListener('submit', event => {
    event.preventDefault();
    action().finally(showCounters);
  });
}

function randomKey() {
  return `order-${Math.random().toString(36).slice(2, 8)}`;
}

function postWithKey(key, body) {
  return {
    method: 'POST',
    headers: {'Content-Type': 'application/json', 'Idempotency-Key': encodeURIComponent(key)},
    body: JSON.stringify(body),
  };
}

// Adds a line to a log of four, and fills it in with the class and the text that the attempt comes to.
async function logAttempt(id, key, attempt) {
  const outcome = element('span', '', 'sent…');
  byId(id).prepend(element('li', '', element('span', '', key), outcome));
  byId(id).children[4]?.remove();
  [outcome.className, outcome.textContent] = await attempt().catch(error => ['failed', error.message]);
}

// Idempotent endpoints

let orderKey;

function sendOrder() {
  const order = {item: byId('order-item').value, quantity: byId('order-quantity').valueAsNumber};
  return send('orders', postWithKey(orderKey, order));
}

onSubmit('order-form', () => {
  orderKey = randomKey();
  byId('retry').disabled = false;
  return logAttempt('orders', orderKey, async () => {
    // Stands in for a network that fails after the server has done the work: nothing of the answer is read.
    await (await sendOrder()).body.cancel();
    return ['failed', 'The answer was lost. Was the order placed?'];
  });
});

byId('retry').addEventListener('click', () => logAttempt('orders', orderKey, async () => {
  const response = await sendOrder();
  const order = await read(response);
  const kind = response.headers.has('Idempotent-Replayed') ? 'replayed' : 'placed';
  return [kind, `${response.status}, ${kind} · Order ${order.id.slice(0, 8)} for ${order.quantity} × ${order.item}`];
}).finally(showCounters));

// Timeouts

function lane(offer, deadline) {
  const answered = offer.price !== null;
  const bar = element('div', 'bar');
  bar.style.width = `${Math.min(100, 100 * offer.millis / deadline)}%`;
  if (!matchMedia('(prefers-reduced-motion)').matches) {
    bar.animate({transform: ['scaleX(0)', 'scaleX(1)']}, 400 * offer.millis / deadline);
  }
  const outcome = answered ? `€${offer.price.toFixed(2)} in ${offer.millis} ms` : `cancelled at ${offer.millis} ms`;
  return element('div', answered ? 'lane answered' : 'lane cancelled',
    element('span', '', offer.supplier), element('div', 'track', bar), element('span', '', outcome));
}

onSubmit('quote-form', async () => {
  const deadline = byId('deadline').valueAsNumber;
  const query = {item: byId('item').value, quantity: byId('quantity').valueAsNumber, deadlineMillis: deadline};
  byId('race').replaceChildren();
  report('quote-result', 'Asking…');
  try {
    const quotes = await request(`quotes?${new URLSearchParams(query)}`);
    const axis = element('div', 'lane axis', element('span', ''),
      element('div', 'track', element('span', '', '0'), element('span', '', `deadline, ${deadline} ms`)),
      element('span', ''));
    byId('race').replaceChildren(...[...quotes.answered, ...quotes.cancelled].map(offer => lane(offer, deadline)), axis);
    const best = quotes.answered.reduce((a, b) => b.price < a.price ? b : a);
    report('quote-result', `Best offer in time for ${quotes.quantity} × ${quotes.item}: ${best.supplier}.`);
  } catch (error) {
    report('quote-result', error.message, true);
  }
});

// Once

function newKey() {
  byId('key').value = randomKey();
}

byId('new-key').addEventListener('click', newKey);

onSubmit('payment-form', () => {
  const key = byId('key').value;
  return logAttempt('payments', key, async () => {
    const receipt = await request('payments', postWithKey(key, {amount: byId('amount').valueAsNumber}));
    const time = new Date(receipt.chargedAt).toLocaleTimeString();
    return ['receipt', `Receipt ${receipt.id.slice(0, 8)} · €${receipt.amount.toFixed(2)} charged at ${time}`];
  });
});

// Lazy values

async function showRates() {
  const {rates} = await request('rates/peek');
  byId('rates-state').textContent = rates ? 'loaded' : 'unknown';
  byId('rates-state').classList.toggle('loaded', Boolean(rates));
  byId('rates').textContent = Object.entries(rates?.perEuro ?? {}).map(entry => entry.join(' ')).join(' · ');
}

async function changeRates(method, describe) {
  const start = performance.now();
  try {
    await request('rates', {method});
    report('rates-result', describe(Math.round(performance.now() - start)));
    await showRates();
  } catch (error) {
    report('rates-result', error.message, true);
  }
}

byId('use-rates').addEventListener('click', () => {
  report('rates-result', 'Waiting…');
  changeRates('GET', millis => `That took ${millis} ms.`);
});
byId('clear-rates').addEventListener('click', () => changeRates('DELETE', () => 'The next use loads it again.'));

// State

async function showCounters() {
  try {
    const counters = await request('stats');
    for (const counter of byId('counters').querySelectorAll('dd')) {
      counter.textContent = counters[counter.id];
    }
    byId('placed').textContent = (await request('orders')).placed;
    report('stats-result', 'Stored every five seconds, and at shutdown.');
    await showRates();
  } catch (error) {
    report('stats-result', error.message, true);
  }
}

newKey();
showCounters();
setInterval(showCounters, 2000);
