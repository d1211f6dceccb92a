"""Seeded random codes for the tests, as tuples of oracle words."""


def _words_of(arcs, length):
    places = range(length)
    return [sum(1 << i for i, arc in enumerate(arcs) if place in arc) for place in places]


def _arc(first, size, length):
    return {(first + step) % length for step in range(size)}


def random_arcs(rng, neurons):
    length = rng.randint(2, 2 * neurons + 1)
    arcs = [_arc(rng.randrange(length), rng.randrange(length), length) for _ in range(neurons)]
    return _words_of(arcs, length)


def nested_arcs(rng, neurons):
    """Arcs that mostly nest, so that hubs have many blocks; some complemented."""
    length = 2 * neurons
    crossing, complemented = rng.choice([0, 0.1, 0.3]), rng.choice([0, 0, 0.3, 0.5])
    arcs, opened, unopened = [], [], neurons
    for place in range(length):
        if unopened and (not opened or rng.random() < 0.5):
            opened.append(place)
            unopened -= 1
        else:
            first = opened.pop(rng.randrange(len(opened)) if rng.random() < crossing else -1)
            arc = set(range(first, place))
            arcs.append(set(range(length)) - arc if rng.random() < complemented else arc)
    return _words_of(arcs, length)


def random_code(rng, neurons):
    """Arcs of either kind, with words left out and now and then a stray one added."""
    words = sorted(set(rng.choice([random_arcs, nested_arcs, nested_arcs])(rng, neurons)))
    rng.shuffle(words)
    words = words[: max(1, len(words) - rng.choice([0, 1, 1, 2, 3, 5]))]
    for _ in range(rng.choice([0, 0, 0, 1, 2])):
        words.append(rng.choice(words) ^ 1 << rng.randrange(neurons))
    return tuple(dict.fromkeys(words))
