from cnrga.optimize.search import Progress, RestartRule


def first_stall(rule, origin, last_gain):
    progress = Progress(progress_threshold=1.0, last_progress=last_gain)
    return next(n for n in range(last_gain, 10**5) if rule.stalled(progress, 1.0, 1.0, n, origin))


def test_the_patience_by_hand():
    assert first_stall(RestartRule(4, 2, 0, polish=False), 0, 1000) == 1000 + 15 * 2 * 4 + 1
    assert first_stall(RestartRule(10, 2, 1, polish=False), 0, 0) == (15 * 2 + 3) * 10 + 1


def test_with_polish_it_grows_with_the_populations_own_age():
    rule = RestartRule(4, 2, 0, polish=True)
    assert first_stall(rule, origin=5000, last_gain=5100) == 5100 + 45 * 2 * 4 + 1
    assert first_stall(rule, origin=5000, last_gain=6000) == 6000 + 1000 + 1
